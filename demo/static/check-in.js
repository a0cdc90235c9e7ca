// The element's events say only that it is time to ask. Anyone can fake one, so what is shown comes from our backend.
const progress = document.querySelector('#progress');

// Unlike fetch, it parses the answer as HTML without a string that Trusted Types would have to allow.
const request = new XMLHttpRequest();
request.responseType = 'document';
request.onload = () => {
  if (request.status !== 200) return;
  progress.replaceChildren(...request.response.body.childNodes);
  document.querySelector('#announcement').textContent = `Check-in: ${progress.querySelector('.badge').textContent}`;
};

for (const event of ['dcc-verdict', 'dcc-cancelled']) {
  document.addEventListener(event, () => {
    request.open('GET', progress.dataset.src);
    request.send();
  });
}
