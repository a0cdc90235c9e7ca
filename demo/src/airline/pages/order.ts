import { type Html, html } from '../html.js';
import { isCleared, type Order, type Passenger } from '../orders.js';
import { badge, nameOf, passName, summary } from './components.js';
import { layout } from './layout.js';

export function orderPage(order: Order): Html {
  const { reference, passengers } = order;
  return layout({
    title: `Booking ${reference}`,
    banner: html`<h1>Booking ${reference}</h1><p>${summary(order)}</p>`,
    content: html`
      <div class="card stack">
        <h2>${passengers.filter(isCleared).length} of ${passengers.length} checked in</h2>
        <p class="muted">Everyone needs their own certificate: a PDF, a picture or a wallet app.</p>
        <ul class="rows">${passengers.map((passenger) => row(order, passenger))}</ul>
      </div>`,
  });
}

function row(order: Order, passenger: Passenger): Html {
  const { traveller, seat, path, check } = passenger;
  const [look, action] = isCleared(passenger) ? ['button quiet', passName(order)] : ['button', 'Check in'];
  return html`
    <li>
      <p><b>${nameOf(traveller)}</b> <span class="muted">Seat ${seat}</span></p>
      ${badge(check.status)}
      <a class="${look}" href="${path}">${action}<span class="unseen"> ${nameOf(traveller)}</span></a>
    </li>`;
}
