import type { Sample } from '../../samples/certificates.js';
import { type Html, html } from '../html.js';
import type { Order } from '../orders.js';
import { summary } from './components.js';
import { layout } from './layout.js';
import { learned } from './learned.js';
import { partySamples } from './samples.js';

export const checkInPage = (order: Order, decoratorUrl: string, samples: Sample[]): Html =>
  layout({
    title: `Check in booking ${order.reference}`,
    scripts: [`${decoratorUrl}/check-in/element.js`, '/progress.js'],
    banner: html`<h1>Check in booking ${order.reference}</h1><p>${summary(order)} · <a class="unbroken" href="#samples">Get samples</a></p>`,
    content: html`
      <div class="columns">
        <dcc-check-in src="${order.checkInUrl}">
          <p class="card">The check runs in your browser, and needs JavaScript.</p>
        </dcc-check-in>
        <div class="stack">
          <div id="progress">${progress(order)}</div>
          <p class="unseen" id="announcement" role="status"></p>
          ${partySamples(order, samples)}
        </div>
      </div>`,
  });

/** The part that the page's script replaces when a webhook has changed the trip. */
export function progress(order: Order): Html {
  const { path, checkInUrl, offer, trip } = order;
  const cleared = trip.checks.filter((check) => check.cleared).length;
  const actions = trip.cleared
    ? html`<a class="button" href="${path}">Get your ${offer.venue ? 'tickets' : 'boarding passes'}</a>`
    : html`
        <a class="button quiet" href="${checkInUrl}">Open as a page</a>
        <a class="button quiet" href="/desk">Go to the desk</a>`;
  return html`
    <div class="card stack" data-next="${path}/progress?after=${trip.revision}">
      <div class="actions">
        <p><span class="badge ${trip.cleared ? 'good' : 'plain'}">${cleared} of ${trip.checks.length} cleared</span></p>
        ${actions}
      </div>
      ${learned(order)}
    </div>`;
}
