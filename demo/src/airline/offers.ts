// What the airline sells, and what it asks to have checked for each.
import type { BookingRequest } from './booking-api.js';

export const AIRLINE = 'Larkwing Air';
export const DESTINATION = 'NL';

export interface Flight {
  kind: 'flight';
  code: string;
  city: string;
  airport: string;
  price: number;
  /** Hours after midnight UTC. */
  starts: number;
  ends: number;
}

export const HOME = { country: 'DE', city: 'Munich', airport: 'MUC' };

export const FLIGHTS = [
  { kind: 'flight', code: 'LW 204', city: 'Amsterdam', airport: 'AMS', price: 89, starts: 7.5, ends: 9 },
  { kind: 'flight', code: 'LW 318', city: 'Rotterdam', airport: 'RTM', price: 74, starts: 11.25, ends: 12.75 },
  { kind: 'flight', code: 'LW 452', city: 'Eindhoven', airport: 'EIN', price: 59, starts: 16, ends: 17.25 },
] as const satisfies Flight[];

export const CONCERT = {
  kind: 'concert',
  code: 'LIVE 12',
  act: 'The Midnight Aviary',
  venue: 'Glass Heron Hall',
  city: 'Amsterdam',
  price: 42,
  starts: 19,
  /** Selects the hall's own rule at the validation service. */
  category: 'GlassHeronHall',
} as const;

export type Offer = Flight | typeof CONCERT;

export const titleOf = (offer: Offer): string =>
  offer.kind === 'flight' ? `${HOME.city} to ${offer.city}` : offer.act;

/** Everything takes place on the day after it is booked. */
export function timeOf(hours: number, bookedAt: Date): Date {
  const time = new Date(bookedAt);
  time.setUTCHours(24, hours * 60, 0, 0);
  return time;
}

/** An event needs only a place and a time. */
export function conditionsOf(offer: Offer, bookedAt: Date): Pick<BookingRequest, 'trip' | 'categories'> {
  const at = (hours: number): string => timeOf(hours, bookedAt).toISOString();
  return offer.kind === 'flight'
    ? { trip: { from: HOME.country, to: DESTINATION, departure: at(offer.starts), arrival: at(offer.ends) } }
    : { trip: { to: DESTINATION, arrival: at(offer.starts) }, categories: [offer.category] };
}
