// Makes, finds, rebooks and erases trips, and takes staff's decisions.
import { createHmac, randomBytes } from 'node:crypto';
import { Problem } from '#shared/protocol/problem';
import { formatTime, parseTime, toSeconds } from '#shared/protocol/time';
import type { DecisionRequest, TripRequest } from '#shared/protocol/trip-api';
import { withEnd } from '../bookings/booking.js';
import { openAttemptsOf } from '../bookings/check.js';
import { erase } from '../bookings/lifecycle.js';
import { bestEffort, collectVerdicts } from '../bookings/verdicts.js';
import type { Decorator } from '../decorator.js';
import { keepChecks, newChecks } from './checks.js';
import { type Itinerary, readItinerary, refusePastArrival } from './request.js';
import { isFinal, type Secrets, type StoredTrip, type TripCheck, withStatusOf } from './trip.js';

function found(trip: StoredTrip | undefined): StoredTrip {
  if (!trip) throw new Problem('not-found', 'The trip is unknown or has expired.');
  return trip;
}

const randomText = (): string => randomBytes(16).toString('base64url');

/** The order of members makes no difference. */
function digestOf({ digestKey }: Pick<Secrets, 'digestKey'>, value: object): string {
  const sorted = (_: string, member: unknown): unknown =>
    member && typeof member === 'object' && !Array.isArray(member)
      ? Object.fromEntries(Object.entries(member).sort(([a], [b]) => (a < b ? -1 : 1)))
      : member;
  return createHmac('sha256', digestKey).update(JSON.stringify(value, sorted)).digest().toString('base64url', 0, 16);
}

/** The trip's id follows from the idempotency key, so that instances that get the same request write the same record. */
export async function createTrip(
  decorator: Decorator,
  request: TripRequest,
  idempotencyKey: string | undefined,
): Promise<StoredTrip> {
  const { trips, clock } = decorator;
  const ids = idempotencyKey ? trips.idsFor(idempotencyKey) : [];
  let trip = (await Promise.all(ids.map((id) => trips.read(id)))).find(Boolean);
  if (!trip) {
    const itinerary = readItinerary(request, toSeconds(clock()));
    refusePastArrival(itinerary, toSeconds(clock()), () => true);
    const secrets = { link: randomText(), digestKey: randomText() };
    const made = toTrip(decorator, ids[0] ?? randomText(), itinerary, secrets, digestOf(secrets, request));
    made.personal = lockTravellers(decorator, made, itinerary);
    trip = await trips.add(made);
    if (trip === made) return made;
  }
  if (trip.requests.first === digestOf(trips.secretsOf(trip), request)) return trip;
  throw new Problem('idempotency-key-reused', 'Idempotency-Key: was used for another request');
}

/** A trip with new checks only, and without the travellers' data, because that depends on the checks that it keeps. */
function toTrip(
  { config, trips }: Decorator,
  id: string,
  itinerary: Itinerary,
  secrets: Pick<Secrets, 'link' | 'digestKey'>,
  requestDigest: string,
): StoredTrip {
  const { reference, mode, language, categories, returnUrl, travellers, legs } = itinerary;
  const lastArrival = Math.max(...legs.map(({ journey }) => Number(parseTime(journey.validTo))));
  const expiresAt = (lastArrival + 60 * config.delayMinutes) * 1000;
  return {
    id,
    revision: 1,
    expiresAt,
    mode,
    language,
    categories,
    requests: { first: requestDigest, latest: requestDigest },
    secrets: trips.lockSecrets(id, {
      ...secrets,
      initials: travellers.map(({ initials }) => initials),
      legs: legs.map(({ id, journey }) => ({ id, journey })),
      reference,
      returnUrl,
    }),
    travellers: travellers.map(({ id, holder }) => ({ id, digest: digestOf(secrets, holder) })),
    checks: newChecks(itinerary),
    personalUntil: expiresAt,
    keepUntil: expiresAt + config.verdictSeconds * 1000,
  };
}

function lockTravellers({ trips }: Decorator, { id, checks }: StoredTrip, { label, travellers }: Itinerary) {
  return trips.lockPersonal(id, checks, { label, people: travellers.map(({ initials, ...person }) => person) });
}

export async function rebook(decorator: Decorator, id: string, request: TripRequest): Promise<StoredTrip> {
  const { bookings, trips, clock, config } = decorator;
  const now = toSeconds(clock());
  const itinerary = readItinerary(request, now);
  let [dropped, extended]: [TripCheck[], TripCheck[]] = [[], []];
  const rebooked = await trips.change(id, (earlier) => {
    [dropped, extended] = [[], []];
    const secrets = trips.secretsOf(earlier);
    const latest = digestOf(secrets, request);
    if (latest === earlier.requests.latest) return earlier;
    const next = toTrip(decorator, id, itinerary, secrets, latest);
    next.requests.first = earlier.requests.first;
    next.checks = keepChecks(
      { ...earlier, legs: secrets.legs },
      { ...next, legs: itinerary.legs },
      60 * config.delayMinutes,
    );
    const kept = next.checks.filter((check) => earlier.checks.some((old) => old.id === check.id));
    refusePastArrival(itinerary, now, ({ id }) => next.checks.some((one) => one.leg === id && !kept.includes(one)));
    next.personal = lockTravellers(decorator, next, itinerary);
    dropped = earlier.checks.filter((old) => !kept.some((check) => check.id === old.id));
    extended = next.expiresAt > earlier.expiresAt ? kept : [];
    return next;
  });
  const trip = found(rebooked);
  // The rebooking holds without these: whatever happens to a dropped check's booking no longer reaches the trip.
  await bestEffort(
    Promise.all([
      ...dropped.map((check) => erase(decorator, check.id, id)),
      ...extended.map((check) => bookings.change(check.id, (stored) => stored && withEnd(stored, trip.expiresAt))),
    ]),
  );
  return refresh(decorator, trip);
}

export async function findTrip(decorator: Decorator, id: string): Promise<StoredTrip> {
  return refresh(decorator, found(await decorator.trips.read(id)));
}

/**
 * Takes in what the trip has missed: a verdict whose callback has not come, or one that an instance stored in the
 * check's booking just before it died. A service that does not answer is passed over, so the other checks can be read.
 */
export async function refresh(decorator: Decorator, trip: StoredTrip): Promise<StoredTrip> {
  const { bookings, trips } = decorator;
  const catchUp = async (check: TripCheck): Promise<boolean> => {
    const booking = await bookings.read(check.id);
    if (!booking || (!openAttemptsOf(booking.check).length && withStatusOf(check, booking.check) === check))
      return false;
    await bookings.change(check.id, (stored) => stored && collectVerdicts(decorator, check.id, stored, []));
    return true;
  };
  const mayHaveChanged = await Promise.all(trip.checks.filter((check) => !isFinal(check)).map(catchUp));
  return (mayHaveChanged.includes(true) && (await trips.read(trip.id))) || trip;
}

/** Without a `request`, the decision is withdrawn. */
export async function decide(
  decorator: Decorator,
  id: string,
  checkId: string,
  request?: DecisionRequest,
): Promise<StoredTrip> {
  const { trips, clock } = decorator;
  const decided = await trips.change(id, (trip) => {
    const check = trip.checks.find(({ id }) => id === checkId);
    if (!check) throw new Problem('not-found', 'The trip has no such check. A rebooking may have replaced it.');
    if (check.decision?.accepted === request?.accepted && check.decision?.by === request?.by) return trip;
    const decision = request && { ...request, at: formatTime(toSeconds(clock())) };
    return { ...trip, checks: trip.checks.map((other) => (other === check ? { ...check, decision } : other)) };
  });
  return refresh(decorator, found(decided));
}

/** The checks go first, so that a request that fails half-way can be repeated. */
export async function eraseTrip(decorator: Decorator, id: string): Promise<void> {
  await decorator.trips.change(id, async ({ checks }) => {
    await Promise.all(checks.map((check) => erase(decorator, check.id, id)));
    return undefined;
  });
}
