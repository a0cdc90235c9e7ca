// A booking, and the record in which it is stored. Times are milliseconds.
import type { StoredRecord } from '#shared/store/records';
import { type Attempt, type Check, latestAttemptOf, type StoredVerdict, verdictOf } from './check.js';

export const FORMAT_VERSION = 1;

/** `personal` is the encrypted order: the traveller, the trip and the label. */
export interface Booking extends StoredRecord {
  /** A random secret. It tells this booking from an earlier or later one with the same subject. */
  id: string;
  /** When its QR code stops working and the traveller's data is erased. */
  expiresAt: number;
  language: string;
  /** It is encrypted apart from `personal`, because the page needs it after an OK has erased that. */
  returnUrl?: string;
  /** In a booking that was read from the booking system, a keyed digest of the name and birth date. */
  travellerDigest?: string;
  check: Check;
}

/** The state is told by which members are there. The first release wrote, and still reads, the first four. */
export interface BookingRecord extends Omit<Booking, 'check'> {
  attempts: number;
  attempt?: Attempt;
  verdict?: StoredVerdict;
  cancelled?: true;
  /** It is left out when it equals `verdict`. */
  lastVerdict?: StoredVerdict;
  unfinished?: Attempt[];
  earlierVerdicts?: string[];
}

export function fromRecord(record: BookingRecord): Booking {
  const { attempts, attempt, verdict, cancelled, lastVerdict, unfinished = [], earlierVerdicts = [], ...rest } = record;
  const history = { attemptCount: attempts, unfinished, lastVerdict, earlierVerdicts };
  if (cancelled) return { ...rest, check: { ...history, state: 'declined' } };
  if (verdict) {
    const state = verdict.result === 'OK' ? 'accepted' : 'refused';
    return { ...rest, check: { ...history, state, attempt, lastVerdict: verdict } };
  }
  return { ...rest, check: attempt ? { ...history, state: 'checking', attempt } : { ...history, state: 'waiting' } };
}

export function toRecord({ check, ...rest }: Booking): BookingRecord {
  const verdict = verdictOf(check);
  return {
    ...rest,
    attempts: check.attemptCount,
    attempt: latestAttemptOf(check),
    verdict,
    cancelled: check.state === 'declined' || undefined,
    lastVerdict: verdict ? undefined : check.lastVerdict,
    unfinished: check.unfinished.length ? check.unfinished : undefined,
    earlierVerdicts: check.earlierVerdicts.length ? check.earlierVerdicts : undefined,
  };
}

/** Gives the same booking if a transition has changed nothing, so that nothing is written. */
export const withCheck = (booking: Booking, check: Check): Booking =>
  check === booking.check ? booking : { ...booking, check };

export const isAccepted = ({ check }: Booking): boolean => check.state === 'accepted';

/** Whether the booking's QR code can still lead to a verdict. */
export const isOpen = (booking: Booking, now: number): boolean =>
  booking.check.state !== 'declined' && !isAccepted(booking) && now < booking.expiresAt;

/** The record is kept for longer than this, because a verdict may still have to be received or delivered. */
export const hasExpired = ({ check, expiresAt }: Booking, now: number): boolean =>
  now >= Math.max(check.lastVerdict?.until ?? 0, expiresAt);
