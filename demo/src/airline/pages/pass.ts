import { type Html, html } from '../html.js';
import { AIRLINE, REQUIREMENTS } from '../offers.js';
import { type Check, checksOf, type Order } from '../orders.js';
import { badge, clock, day, nameOf, route, summary } from './components.js';
import { layout } from './layout.js';
import { learned } from './learned.js';

export const passesPage = (order: Order): Html =>
  layout({
    title: `Booking ${order.reference} is checked in`,
    banner: html`<h1>You are checked in</h1><p>${summary(order)}</p>`,
    content: html`
      <div class="columns">
        <div class="tiles">${checksOf(order).map((check) => pass(order, check))}</div>
        <div class="card stack">${learned(order)}</div>
      </div>`,
  });

/** A boarding pass, or a concert's ticket. Each leg has one requirement, so there is one for each check. */
function pass({ offer, bookedAt, reference, travellers }: Order, check: Check): Html {
  const { traveller, leg } = check;
  const opens = clock(leg.starts - 0.5, leg.from ?? leg.to, bookedAt);
  const details = {
    Date: day(bookedAt),
    ...(offer.venue ? { Doors: opens } : { Boarding: opens, Flight: leg.code }),
    Seat: `14${'ABCD'[travellers.indexOf(traveller)]}`,
    Booking: reference,
  };
  return html`
    <article class="pass">
      <div class="top"><p>${offer.venue ? 'Ticket' : 'Boarding pass'}</p><p>${AIRLINE}</p></div>
      <div class="stack">
        <h2>${nameOf(traveller)}</h2>
        <p>${route(offer, leg, bookedAt)}</p>
        <dl>${Object.entries(details).map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
      </div>
      <div class="stub"><p>${REQUIREMENTS[leg.requires].title}</p>${badge(check)}<span class="barcode"></span></div>
    </article>`;
}
