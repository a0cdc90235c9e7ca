// A trip as the shop reads it, and as its check-in page does.
import { hash, timingSafeEqual } from 'node:crypto';
import { invalidToken } from '#identity/jwt';
import type { Party, PartyStatus } from '#shared/protocol/party';
import { Problem } from '#shared/protocol/problem';
import type { Trip } from '#shared/protocol/trip-api';
import { consentsOf, deepLinkOf, qrContentOf } from '../bookings/qr-content.js';
import type { Decorator } from '../decorator.js';
import { conditionsOf, isCleared, type StoredTrip, stateOf, type TripCheck } from './trip.js';

/** The token in a trip's `checkInUrl`. It is no JWT, because it stays the same when a rebooking moves the trip's end. */
const LINK_TOKEN = /^trip\.([\w-]{22})\.([\w-]{22})$/;

export async function findByLinkToken({ trips, clock }: Decorator, token = ''): Promise<StoredTrip> {
  const [, id, secret] = LINK_TOKEN.exec(token) ?? [];
  if (!id || !secret) throw invalidToken("is not from a trip's link");
  const trip = await trips.read(id);
  if (!trip || clock() >= trip.expiresAt) throw new Problem('booking-gone', 'The trip is unknown or has ended.');
  if (timingSafeEqual(hash('sha256', secret, 'buffer'), hash('sha256', trips.secretsOf(trip).link, 'buffer')))
    return trip;
  throw invalidToken("is not from this trip's link");
}

function codesOf(decorator: Decorator, { id, expiresAt, language }: StoredTrip, subject: string, label?: string) {
  const qr = qrContentOf(decorator, { subject, expiresAt, trip: id }, language, label);
  return { qr, deepLink: deepLinkOf(qr) };
}

export function tripOf(decorator: Decorator, trip: StoredTrip): Trip {
  const { config, trips } = decorator;
  const [secrets, { label }] = [trips.secretsOf(trip), trips.personalOf(trip)];
  const state = stateOf(trip, secrets);
  return {
    ...state,
    checkInUrl: `${config.url}/check-in#trip.${trip.id}.${secrets.link}`,
    checks: state.checks.map((check) =>
      check.status === 'not-required' ? check : Object.assign(check, codesOf(decorator, trip, check.id, label)),
    ),
  };
}

function progressOf(check: TripCheck): PartyStatus['checks'][number] {
  const { id, status, confirmation, decision } = check;
  return { id, status, cleared: isCleared(check), decided: Boolean(decision), confirmation };
}

export const partyStatusOf = ({ revision, requests, checks }: StoredTrip): PartyStatus => ({
  revision,
  itinerary: requests.latest,
  cleared: checks.every(isCleared),
  checks: checks.map(progressOf),
});

const placeOf = (country: string, region: string): string => (region ? `${country}-${region}` : country);

export function partyOf(decorator: Decorator, trip: StoredTrip): Party {
  const { config, trips } = decorator;
  const [personal, secrets] = [trips.personalOf(trip), trips.secretsOf(trip)];
  return {
    revision: trip.revision,
    itinerary: trip.requests.latest,
    cleared: trip.checks.every(isCleared),
    provider: config.name,
    privacyUrl: config.privacyUrl,
    label: personal.label,
    language: trip.language,
    consents: consentsOf(config),
    returnUrl: secrets.returnUrl,
    travellers: trip.travellers.map(({ id }, index) => ({
      id,
      name: personal.people.find((person) => person.id === id)?.name ?? secrets.initials[index] ?? '',
    })),
    legs: secrets.legs.map(({ id, journey }) => ({
      id,
      from: placeOf(journey.cod, journey.rod),
      to: placeOf(journey.coa, journey.roa),
      departure: journey.validFrom,
      arrival: journey.validTo,
    })),
    checks: trip.checks.map((check) => {
      const { id, traveller, leg, accept } = check;
      const conditions = conditionsOf(trip, check, personal, secrets);
      const codes = conditions && codesOf(decorator, trip, id, personal.label);
      return { ...progressOf(check), traveller, leg, accept, conditions, ...codes };
    }),
  };
}
