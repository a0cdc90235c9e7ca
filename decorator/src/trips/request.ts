// Reads the body of `POST /trips` and `PUT /trips/{id}`. What only earns a booking a warning is refused here.
import { findWarnings, type WrittenField } from '#certificates/names/booking-warnings';
import { splitPnrName } from '#certificates/names/passport-form';
import { DEFAULT_ACCEPT } from '#shared/protocol/accept';
import { DAY_SECONDS, parseTime } from '#shared/protocol/time';
import { TRIP_LIMITS, type TripRequest } from '#shared/protocol/trip-api';
import { readJourney, readTerms, readTraveller, readTypes, refuse, type Terms } from '../bookings/request.js';
import type { Leg, Person } from './trip.js';

const MAX_AGE_MONTHS = 120 * 12;

export interface Requirement {
  accept: string[];
  fromAgeMonths: number;
}

export interface Itinerary extends Terms {
  reference?: string;
  travellers: (Person & { initials: string })[];
  legs: (Leg & { requires: Requirement[] })[];
}

/** `now` is in seconds. A past arrival is let through, because a rebooking may repeat a leg that has been flown. */
export function readItinerary(request: TripRequest, now: number): Itinerary {
  if (!/^(full|cryptographic|)$/i.test(request.mode?.trim() ?? '')) {
    refuse('mode', 'expected full or cryptographic; a trip needs a mode that checks the signature');
  }
  const travellers = request.travellers.map((traveller, index) => readPerson(traveller, index, now));
  const legs = request.legs.map((leg, index) => readLeg(leg, index, now));
  requireDistinctIds('travellers', travellers);
  requireDistinctIds('legs', legs);
  const count = travellers.length * legs.flatMap(({ requires }) => requires).length;
  if (count > TRIP_LIMITS.checks) {
    refuse('travellers', `with these legs they make ${count} checks, and a trip has at most ${TRIP_LIMITS.checks}`);
  }
  return { ...readTerms(request), reference: request.reference ?? undefined, travellers, legs };
}

/** Refuses the first leg that has arrived and for which `matters` holds. */
export function refusePastArrival({ legs }: Itinerary, now: number, matters: (leg: Leg) => boolean): void {
  for (const [index, leg] of legs.entries()) {
    if (matters(leg)) refuseSlips([[`legs[${index}].arrival`, 'arrival', leg.journey.validTo]], now);
  }
}

function readPerson(traveller: TripRequest['travellers'][number], index: number, now: number) {
  const path = `travellers[${index}]`;
  refuseSlips(
    [
      [`${path}.familyName`, 'name', traveller.familyName],
      [`${path}.givenName`, 'name', traveller.givenName],
      [`${path}.dateOfBirth`, 'birthDate', traveller.dateOfBirth],
    ],
    now,
  );
  const holder = readTraveller(traveller, path);
  const [family, given] = splitPnrName(traveller.familyName ?? '', traveller.givenName ?? '');
  const names = [given, family].map((name) => name.trim()).filter((name) => /\p{L}/u.test(name));
  const initials = names.map((name) => `${/\p{L}\p{M}*/u.exec(name)?.[0].toUpperCase()}.`).join(' ');
  return { id: traveller.id ?? String(index + 1), name: names.join(' '), initials, holder };
}

function readLeg(leg: TripRequest['legs'][number], index: number, now: number) {
  const path = `legs[${index}]`;
  const journey = readJourney(leg, path);
  refuseSlips(
    [
      [`${path}.from`, 'place', leg.from],
      [`${path}.to`, 'place', leg.to],
    ],
    now,
  );
  if (Number(parseTime(journey.validTo)) > now + TRIP_LIMITS.daysAhead * DAY_SECONDS) {
    refuse(`${path}.arrival`, `is more than ${TRIP_LIMITS.daysAhead} days ahead; make the trip when check-in opens`);
  }
  const written = leg.requires ?? [{}];
  if (written.length > TRIP_LIMITS.requirements) {
    refuse(`${path}.requires`, `expected at most ${TRIP_LIMITS.requirements} requirements`);
  }
  const requires = written.map(({ accept, fromAgeMonths }, at): Requirement => {
    const months = fromAgeMonths ?? 0;
    if (months < 0 || months > MAX_AGE_MONTHS) {
      refuse(`${path}.requires[${at}].fromAgeMonths`, `expected 0 to ${MAX_AGE_MONTHS}`);
    }
    return { accept: readTypes(accept ?? DEFAULT_ACCEPT, `${path}.requires[${at}].accept`), fromAgeMonths: months };
  });
  return { id: leg.id ?? String(index + 1), journey, requires };
}

function refuseSlips(fields: WrittenField[], now: number): void {
  const [slip] = findWarnings(fields, now);
  if (slip) refuse(slip.field, slip.detail);
}

function requireDistinctIds(list: string, entries: { id: string }[]): void {
  const index = entries.findIndex(({ id }, at) => entries.findIndex((other) => other.id === id) < at);
  if (index >= 0) refuse(`${list}[${index}].id`, 'is used twice');
}
