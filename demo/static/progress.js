// Shows what our backend has heard by webhook. The backend holds each request until the trip changes.
const progress = document.querySelector('#progress');
const RETRY_MS = 5000;

// Unlike fetch, it parses the answer as HTML without a string that Trusted Types would have to allow.
const request = new XMLHttpRequest();
request.responseType = 'document';
request.onload = () => {
  if (request.status === 200) {
    progress.replaceChildren(...request.response.body.childNodes);
    document.querySelector('#announcement').textContent = `Check-in: ${progress.querySelector('.badge').textContent}`;
  }
  if (request.status < 300) ask();
};
request.onerror = () => setTimeout(ask, RETRY_MS);

// A browser has only six connections to a host, so a hidden tab gives its own back.
function ask() {
  request.abort();
  if (document.hidden) return;
  request.open('GET', progress.firstElementChild.dataset.next);
  request.send();
}

document.addEventListener('visibilitychange', ask);
ask();
