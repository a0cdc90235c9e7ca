// What the airline sells, and what it asks to have checked for each.

export const AIRLINE = 'Larkwing Air';

const MUNICH = { country: 'DE', city: 'Munich', airport: 'MUC', timeZone: 'Europe/Berlin' };
const AMSTERDAM = { country: 'NL', city: 'Amsterdam', airport: 'AMS', timeZone: 'Europe/Amsterdam' };
const ACCRA = { country: 'GH', city: 'Accra', airport: 'ACC', timeZone: 'Africa/Accra' };
export type Place = typeof MUNICH;

/** A traveller who is younger than `fromAgeMonths` needs no certificate. */
export const REQUIREMENTS = {
  covid: { title: 'COVID-19', accept: ['v', 'r', 't'], fromAgeMonths: 144 },
  concert: { title: 'Booster or recovery', accept: ['v', 'r', 't'], fromAgeMonths: 144 },
  yellowFever: { title: 'Yellow fever', accept: ['yellow-fever'], fromAgeMonths: 9 },
};
export type Requirement = keyof typeof REQUIREMENTS;

/** A flight, or without `from` an event. Times are in hours after midnight UTC. */
export interface Leg {
  code: string;
  from?: Place;
  to: Place;
  starts: number;
  /** For an event, the same as `starts`. */
  arrives: number;
  requires: Requirement;
}

export interface Offer {
  code: string;
  title: string;
  price: number;
  legs: [Leg, ...Leg[]];
  /** An event's venue. Its category selects the venue's own rule at the validation service. */
  venue?: { name: string; category: string };
}

const LW204: Leg = { code: 'LW 204', from: MUNICH, to: AMSTERDAM, starts: 7.5, arrives: 9, requires: 'covid' };
const LW589: Leg = { code: 'LW 589', from: AMSTERDAM, to: ACCRA, starts: 11, arrives: 17.5, requires: 'yellowFever' };
const LW770: Leg = { code: 'LW 770', from: MUNICH, to: ACCRA, starts: 9.25, arrives: 15.5, requires: 'yellowFever' };

function flight(title: string, price: number, ...legs: Offer['legs']): Offer {
  return { code: legs.map(({ code }) => code).join(' + '), title, price, legs };
}

export const CONNECTION = flight('Munich to Accra via Amsterdam', 412, LW204, LW589);
export const TO_AMSTERDAM = flight('Munich to Amsterdam', 89, LW204);
export const TO_ACCRA = flight('Munich to Accra', 538, LW770);
export const FLIGHTS = [CONNECTION, TO_AMSTERDAM, TO_ACCRA] as const;

export const CONCERT = {
  code: 'LIVE 12',
  title: 'The Midnight Aviary',
  price: 42,
  legs: [{ code: 'LIVE 12', to: AMSTERDAM, starts: 19, arrives: 19, requires: 'concert' }],
  venue: { name: 'Glass Heron Hall', category: 'GlassHeronHall' },
} satisfies Offer;

/** Everything takes place on the day after it is booked. */
export function timeOf(hours: number, bookedAt: Date): Date {
  const time = new Date(bookedAt);
  time.setUTCHours(24, hours * 60, 0, 0);
  return time;
}

/**
 * An event needs only a place and a time. These times fall on the same day in UTC as locally. A real airline writes
 * each with its airport's offset, because ages and a dose's days count in local days.
 */
export function journeyOf({ from, to, starts, arrives }: Leg, bookedAt: Date) {
  const at = (hours: number): string => timeOf(hours, bookedAt).toISOString();
  return { from: from?.country, to: to.country, departure: from && at(starts), arrival: at(arrives) };
}

export const categoriesOf = ({ venue }: Offer): string[] | undefined => venue && [venue.category];
