// Components that several pages use.
import type { BookingStatus, Traveller } from '../booking-api.js';
import { type Html, html } from '../html.js';
import { type Flight, HOME, timeOf, titleOf } from '../offers.js';
import type { Order } from '../orders.js';

const timeZone = 'Europe/Amsterdam';

export const clock = (hours: number, bookedAt: Date): string =>
  timeOf(hours, bookedAt).toLocaleTimeString('en-GB', { timeZone, timeStyle: 'short' });

export const day = (hours: number, bookedAt: Date): string =>
  timeOf(hours, bookedAt).toLocaleDateString('en-GB', { timeZone, weekday: 'short', day: 'numeric', month: 'short' });

export const fullName = ({ givenName, familyName }: Traveller): string => `${givenName} ${familyName}`.trim();
export const nameOf = (traveller: Traveller): Html => html`<bdi>${fullName(traveller)}</bdi>`;

export const passName = ({ offer }: Order): string => (offer.kind === 'flight' ? 'Boarding pass' : 'Ticket');

export const summary = ({ offer, bookedAt }: Order): Html => html`
  ${offer.code} · ${titleOf(offer)} ·
  <span class="unbroken">${day(offer.starts, bookedAt)}, ${clock(offer.starts, bookedAt)}</span>`;

export const backTo = ({ path, reference }: Order): Html =>
  html`<a class="back" href="${path}">Booking ${reference}</a>`;

export const route = (flight: Flight, bookedAt: Date): Html => html`
  <span class="route">
    <span><b>${HOME.airport}</b> ${HOME.city}<br>${clock(flight.starts, bookedAt)}</span>
    <span class="line"><span class="unseen">to</span></span>
    <span><b>${flight.airport}</b> ${flight.city}<br>${clock(flight.ends, bookedAt)}</span>
  </span>`;

const STATES: Record<BookingStatus['status'], [tone: string, words: string]> = {
  waiting: ['plain', 'Not checked yet'],
  OK: ['good', 'Accepted'],
  CHK: ['doubt', 'Manual check'],
  NOK: ['bad', 'Not accepted'],
  cancelled: ['plain', 'Check cancelled'],
  expired: ['plain', 'Check expired'],
};

export const badge = (status: BookingStatus['status']): Html =>
  html`<span class="badge ${STATES[status][0]}">${STATES[status][1]}</span>`;
