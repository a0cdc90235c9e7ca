// The pages for staff, who look at a certificate in person when the online check has not cleared a traveller.
import type { Sample } from '../../samples/certificates.js';
import { type Html, html } from '../html.js';
import { categoriesOf, journeyOf, REQUIREMENTS } from '../offers.js';
import { type Check, checksOf, type Order } from '../orders.js';
import { badge, fullName, nameOf, summary } from './components.js';
import { layout } from './layout.js';
import { checkSamples } from './samples.js';

export const deskPage = (orders: Order[]): Html =>
  layout({
    title: 'Desk',
    path: '/desk',
    banner: html`<h1>Desk</h1><p>For staff: the bookings that are not cleared, and what each still needs.</p>`,
    content: orders.length
      ? html`<div class="stack">${orders.map(openChecks)}</div>`
      : html`<div class="card stack prose"><p>Nobody is waiting.</p><a href="/">Book a flight</a></div>`,
  });

function openChecks(order: Order): Html {
  const row = (check: Check): Html => html`
    <li>
      <p><b>${nameOf(check.traveller)}</b> <span class="muted">${purposeOf(check)}</span></p>
      ${badge(check)}
      <a class="button" href="/desk${order.path}/${check.id}">Verify<span class="unseen">
        ${nameOf(check.traveller)}, ${check.leg.code}</span></a>
    </li>`;
  const open = checksOf(order).filter(({ cleared }) => !cleared);
  return html`
    <div class="card stack">
      <div><h2><a href="${order.path}">Booking ${order.reference}</a></h2><p class="muted">${summary(order)}</p></div>
      <ul class="rows">${open.map(row)}</ul>
    </div>`;
}

const purposeOf = ({ leg }: Check): string => `${leg.code}, ${leg.to.city} · ${REQUIREMENTS[leg.requires].title}`;

interface Servers {
  decoratorUrl: string;
  serviceUrl: string;
}

export const deskCheckPage = (order: Order, check: Check, servers: Servers, samples: Sample[]): Html =>
  layout({
    title: `Verify ${fullName(check.traveller)}`,
    scripts: [`${servers.serviceUrl}/verifier/element.js`],
    banner: html`
      <a class="back" href="/desk">Desk</a>
      <h1>Verify ${nameOf(check.traveller)}</h1>
      <p>Booking ${order.reference} · ${purposeOf(check)}</p>`,
    content: html`
      <div class="columns">
        ${verifier(order, check, servers.decoratorUrl)}
        <div class="stack">
          <form class="card stack" method="post">
            <h2>Your decision</h2>
            <p>So far: ${badge(check)}</p>
            <p class="muted">Verify the certificate, and compare it with the passport. The airline records your decision
              and nothing of the certificate.</p>
            <button class="button" name="decision" value="accept">Accept</button>
            <button class="button quiet" name="decision" value="refuse">Refuse</button>
          </form>
          ${checkSamples(check, samples)}
        </div>
      </div>`,
  });

/** It gets the check's own conditions, so that it judges for the arrival and not for the moment at the desk. */
function verifier({ offer, bookedAt }: Order, { traveller, leg, accept }: Check, decoratorUrl: string): Html {
  const { to, departure, arrival } = journeyOf(leg, bookedAt);
  const presets = {
    to,
    at: arrival,
    departure,
    accept: accept.join(),
    category: categoriesOf(offer)?.join() ?? 'Standard',
    provider: `${decoratorUrl}/identity`,
    'family-name': traveller.familyName,
    'given-name': traveller.givenName,
    dob: traveller.dateOfBirth,
  };
  const attributes = Object.entries(presets).map(([name, value]) => value && html` ${name}="${value}"`);
  return html`
    <dcc-verifier lang="en"${attributes}>
      <p class="card">The verifier runs in your browser, and needs JavaScript.</p>
    </dcc-verifier>`;
}
