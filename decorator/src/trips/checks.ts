// Which checks an itinerary needs, and which of a trip's earlier checks still hold for it.
import { randomUUID } from 'node:crypto';
import { isDate, parseTime } from '#shared/protocol/time';
import type { Itinerary } from './request.js';
import { journeyOf, type Leg, type StoredTrip, type Times, type TripCheck } from './trip.js';

type TripWithLegs = StoredTrip & { legs: Leg[] };

export const newChecks = ({ travellers, legs }: Itinerary): TripCheck[] =>
  travellers.flatMap(({ id: traveller, holder }) =>
    legs.flatMap(({ id: leg, journey, requires }) =>
      requires.map(({ accept, fromAgeMonths }): TripCheck => {
        // The arrival keeps its own offset, so its text begins with the local day.
        const isExempt = fromAgeMonths > 0 && isYounger(holder.dob, fromAgeMonths, journey.validTo.slice(0, 10));
        return { id: randomUUID(), traveller, leg, accept, status: isExempt ? 'not-required' : 'waiting' };
      }),
    ),
  );

/** A missing or partial birth date is never younger. A birthday that a month lacks falls on that month's last day. */
function isYounger(born: string, months: number, on: string): boolean {
  if (!isDate(born)) return false;
  const [birth, day] = [new Date(born), new Date(on)];
  const month = birth.getUTCMonth() + months;
  const reached = Date.UTC(birth.getUTCFullYear(), month, birth.getUTCDate());
  return day.getTime() < Math.min(reached, Date.UTC(birth.getUTCFullYear(), month + 1, 0));
}

/** The checks of `next`, with the id, verdict and decision of each earlier one that asked the same of the same person. */
export function keepChecks(earlier: TripWithLegs, next: TripWithLegs, delaySeconds: number): TripCheck[] {
  const unclaimed = new Map(earlier.checks.map((check) => [check, demandOf(earlier, check)]));
  const claim = (check: TripCheck, isCandidate: (old: TripCheck) => boolean): TripCheck | undefined => {
    const [demand, journey] = [demandOf(next, check), journeyOf(next.legs, check)];
    for (const [old, oldDemand] of unclaimed) {
      if (oldDemand !== demand || !isCandidate(old)) continue;
      // The times are compared with the first ones, so that several delays cannot add up past the limit.
      const { validationClock, validFrom, validTo } = journeyOf(earlier.legs, old);
      const madeFor = { validationClock, validFrom, validTo };
      if (shiftOf(madeFor, journey) > delaySeconds) continue;
      unclaimed.delete(old);
      const isSame = madeFor.validFrom === journey.validFrom && madeFor.validTo === journey.validTo;
      return { ...old, traveller: check.traveller, leg: check.leg, madeFor: isSame ? undefined : madeFor };
    }
    return undefined;
  };
  // Ids can shift or change while person and conditions stay. Equal ids go first, which keeps namesakes apart.
  const hasLeft = (id: string): boolean => digestOf(next, id) !== digestOf(earlier, id);
  const sameIds = next.checks.map((check) =>
    claim(check, ({ traveller, leg }) => traveller === check.traveller && leg === check.leg),
  );
  return next.checks.map(
    (check, index) =>
      sameIds[index] ?? claim(check, ({ traveller }) => traveller === check.traveller || hasLeft(traveller)) ?? check,
  );
}

const digestOf = ({ travellers }: StoredTrip, traveller: string): string | undefined =>
  travellers.find(({ id }) => id === traveller)?.digest;

/** Everything but the times that a verdict depends on, as text that can be compared. */
function demandOf(trip: TripWithLegs, check: TripCheck): string {
  const { cod, rod, coa, roa } = journeyOf(trip.legs, check);
  const terms = [trip.mode, trip.categories.toSorted(), check.accept.toSorted(), check.status === 'not-required'];
  return JSON.stringify([digestOf(trip, check.traveller), cod, rod, coa, roa, terms]);
}

function shiftOf(a: Times, b: Times): number {
  const between = (one: string, other: string): number => Math.abs(Number(parseTime(one)) - Number(parseTime(other)));
  return Math.max(between(a.validFrom, b.validFrom), between(a.validTo, b.validTo));
}
