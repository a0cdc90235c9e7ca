import { type Html, html } from '../html.js';
import { AIRLINE } from '../offers.js';
import { isCleared, type Order, type Passenger } from '../orders.js';
import { backTo, badge, clock, day, fullName, nameOf, passName, route, summary } from './components.js';
import { layout } from './layout.js';
import { learned } from './learned.js';

/** A boarding pass, or a concert's ticket. */
export function passPage(order: Order, passenger: Passenger): Html {
  const { offer, bookedAt, reference } = order;
  const { traveller, seat } = passenger;
  const [date, before] = [day(offer.starts, bookedAt), clock(offer.starts - 0.5, bookedAt)];
  const [what, details] =
    offer.kind === 'flight'
      ? [route(offer, bookedAt), { Flight: offer.code, Date: date, Boarding: before, Gate: 'G27' }]
      : [
          html`<span class="show"><b>${offer.act}</b> ${offer.venue}, ${offer.city}</span>`,
          { Date: date, Doors: before },
        ];
  const next = order.passengers.find((other) => !isCleared(other));

  return layout({
    title: `${passName(order)} for ${fullName(traveller)}`,
    banner: html`${backTo(order)}<h1>You are checked in</h1><p>${summary(order)}</p>`,
    content: html`
      <div class="columns">
        <div class="stack">
          <article class="pass">
            <div class="top"><h2>${passName(order)}</h2><p>${AIRLINE}</p></div>
            <div class="body stack">
              <p class="holder">${nameOf(traveller)}</p>
              <p>${what}</p>
              <dl>
                ${Object.entries({ ...details, Seat: seat, Booking: reference }).map(
                  ([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`,
                )}
              </dl>
            </div>
            <div class="stub"><p>COVID certificate ${badge('OK')}</p><span class="barcode"></span></div>
          </article>
          ${next && html`<a class="button next" href="${next.path}">Next: check in ${nameOf(next.traveller)}</a>`}
        </div>
        <div class="card stack">${learned(passenger)}</div>
      </div>`,
  });
}
