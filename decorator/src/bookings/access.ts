// What a QR token gives access to: a single booking, or a trip's check. Both have the same attempts and verdicts.
import { randomUUID } from 'node:crypto';
import { Problem } from '#shared/protocol/problem';
import type { Decorator } from '../decorator.js';
import type { QrClaims } from '../tokens.js';
import { conditionsOf } from '../trips/trip.js';
import { type Booking, isAccepted, isOpen, withEnd } from './booking.js';
import { newCheck } from './check.js';
import type { Order } from './request.js';

export const gone = (): Problem => new Problem('booking-gone', 'The booking is unknown, expired or cancelled.');

export interface Access extends QrClaims {
  /** What the trip says of its check. `order` is missing once the check takes no more certificates. */
  fromTrip?: { language: string; order?: Order };
}

/** Throws 410 for a check that its trip no longer has. The trip's end may have moved since the token was signed. */
export async function accessOf({ trips, clock }: Decorator, qrClaims: QrClaims): Promise<Access> {
  if (!qrClaims.trip) return qrClaims;
  const trip = await trips.read(qrClaims.trip);
  const check = trip?.checks.find(({ id }) => id === qrClaims.subject);
  if (!trip || !check || clock() >= trip.expiresAt) throw gone();
  const personal = trips.personalOf(trip);
  const conditions = conditionsOf(trip, check, personal, trips.secretsOf(trip));
  const order = conditions && { mode: trip.mode, conditions, label: personal.label };
  return { ...qrClaims, expiresAt: trip.expiresAt, fromTrip: { language: trip.language, order } };
}

/** The booking that the token is for, given the one that is stored under its subject. Throws 410. */
export function bookingOf({ expiresAt, trip, fromTrip }: Access, stored: Booking | undefined): Booking {
  if (stored && stored.trip !== trip) throw gone();
  if (fromTrip) {
    if (stored) return withEnd(stored, expiresAt);
    return { id: randomUUID(), trip, expiresAt, language: fromTrip.language, check: newCheck(), keepUntil: expiresAt };
  }
  if (!stored || stored.check.state === 'declined') throw gone();
  // The token is not for a later booking of the same subject. After an OK it can only read.
  if (stored.expiresAt !== expiresAt && !isAccepted(stored)) throw gone();
  return stored;
}

/** What a new attempt is to check, if the booking is still open. A trip's check stays open after a decline. */
export function openOrderOf({ bookings, clock }: Decorator, access: Access, booking: Booking): Order | undefined {
  if (access.fromTrip) return access.fromTrip.order;
  return isOpen(booking, clock()) ? bookings.orderOf(access.subject, booking) : undefined;
}
