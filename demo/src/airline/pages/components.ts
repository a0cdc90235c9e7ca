// Components that several pages use.
import type { CheckStatus } from 'dcc-validation/client';
import { type Html, html } from '../html.js';
import { type Leg, type Offer, type Place, timeOf } from '../offers.js';
import type { Order, Traveller } from '../orders.js';

export const clock = (hours: number, { timeZone }: Place, bookedAt: Date): string =>
  timeOf(hours, bookedAt).toLocaleTimeString('en-GB', { timeZone, timeStyle: 'short' });

export const day = (bookedAt: Date): string =>
  timeOf(0, bookedAt).toLocaleDateString('en-GB', {
    timeZone: 'UTC',
    weekday: 'short',
    day: 'numeric',
    month: 'short',
  });

export const fullName = ({ givenName, familyName }: Traveller): string => `${givenName} ${familyName}`.trim();
export const nameOf = (traveller: Traveller): Html => html`<bdi>${fullName(traveller)}</bdi>`;

export const summary = ({ offer, bookedAt }: Order): Html =>
  html`${offer.title} · <span class="unbroken">${day(bookedAt)}</span>`;

/** A flight's two airports, or an event's name and venue. */
export function route({ title, venue }: Offer, { from, to, starts, arrives }: Leg, bookedAt: Date): Html {
  if (!from) {
    return html`<span class="show"><b>${title}</b> ${venue?.name}, ${to.city}, ${clock(starts, to, bookedAt)}</span>`;
  }
  return html`
    <span class="route">
      <span><b>${from.airport}</b> ${from.city}<br>${clock(starts, from, bookedAt)}</span>
      <span class="line"><span class="unseen">to</span></span>
      <span><b>${to.airport}</b> ${to.city}<br>${clock(arrives, to, bookedAt)}</span>
    </span>`;
}

const STATES: Record<CheckStatus | 'accepted' | 'refused', [tone: string, words: string]> = {
  waiting: ['plain', 'Not checked yet'],
  declined: ['plain', 'Declined'],
  'not-required': ['good', 'Not required'],
  OK: ['good', 'Accepted'],
  CHK: ['doubt', 'Manual check'],
  NOK: ['bad', 'Not accepted'],
  accepted: ['good', 'Accepted by staff'],
  refused: ['bad', 'Refused by staff'],
};

/** Staff's decision overrides a check's status. */
export function badge({ status, decision }: { status: CheckStatus; decision?: { accepted: boolean } }): Html {
  const [tone, words] = STATES[decision ? (decision.accepted ? 'accepted' : 'refused') : status];
  return html`<span class="badge ${tone}">${words}</span>`;
}
