import type { Sample } from '../../samples/certificates.js';
import { type Html, html } from '../html.js';
import { isCleared, type Order, type Passenger } from '../orders.js';
import { backTo, badge, fullName, nameOf, passName, summary } from './components.js';
import { layout } from './layout.js';
import { learned } from './learned.js';
import { samplesFor } from './samples.js';

export function checkInPage(order: Order, passenger: Passenger, decoratorUrl: string, samples: Sample[]): Html {
  const { traveller, booking, path } = passenger;
  return layout({
    title: `Check in ${fullName(traveller)}`,
    scripts: [`${decoratorUrl}/check-in/element.js`, '/check-in.js'],
    banner: html`${backTo(order)}<h1>Check in ${nameOf(traveller)}</h1><p>${summary(order)}</p>`,
    content: html`
      <div class="columns">
        <dcc-check-in src="${booking.checkInUrl}">
          <p class="card">The check runs in your browser, and needs JavaScript.</p>
        </dcc-check-in>
        <div class="stack">
          <div class="card stack" id="progress" data-src="${path}/progress">${progress(order, passenger)}</div>
          <p class="unseen" id="announcement" role="status"></p>
          ${samplesFor(traveller, order.offer, samples)}
        </div>
      </div>`,
  });
}

/** The part that the page's script fetches again when the element fires an event. */
export function progress(order: Order, passenger: Passenger): Html {
  const { path, booking, check } = passenger;
  const hasEnded = check.status === 'cancelled' || check.status === 'expired';
  const actions = isCleared(passenger)
    ? html`<a class="button" href="${path}">Get your ${passName(order).toLowerCase()}</a>`
    : html`
        ${!hasEnded && html`<a class="button quiet" href="${booking.checkInUrl}">Open as a page</a>`}
        <form method="post" action="${path}/restart">
          <button class="button ${!hasEnded && 'quiet'}">Start again</button>
        </form>`;
  return html`
    <div class="actions"><p>${badge(check.status)}</p>${actions}</div>
    ${learned(passenger)}`;
}
