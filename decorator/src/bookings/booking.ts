// A booking, and the record in which it is stored. Times are milliseconds.
import type { BookingStatus } from '#shared/protocol/booking-api';
import type { StoredRecord } from '#shared/store/records';
import { claimsOf } from '../validation-services/result-token.js';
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
  /** The id of the trip whose check this is. The trip then holds the traveller's data, and tells the shop. */
  trip?: string;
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

// These two run for every request, so they name each member: copying with `...rest` is slow on Node 20.

export function fromRecord(record: BookingRecord): Booking {
  return {
    id: record.id,
    expiresAt: record.expiresAt,
    language: record.language,
    returnUrl: record.returnUrl,
    travellerDigest: record.travellerDigest,
    trip: record.trip,
    personal: record.personal,
    personalUntil: record.personalUntil,
    outbox: record.outbox,
    webhooks: record.webhooks,
    keepUntil: record.keepUntil,
    check: checkOf(record),
  };
}

export function toRecord(booking: Booking): BookingRecord {
  const { check } = booking;
  const verdict = verdictOf(check);
  return {
    id: booking.id,
    expiresAt: booking.expiresAt,
    language: booking.language,
    returnUrl: booking.returnUrl,
    travellerDigest: booking.travellerDigest,
    trip: booking.trip,
    personal: booking.personal,
    personalUntil: booking.personalUntil,
    outbox: booking.outbox,
    webhooks: booking.webhooks,
    keepUntil: booking.keepUntil,
    attempts: check.attemptCount,
    attempt: latestAttemptOf(check),
    verdict,
    cancelled: check.state === 'declined' || undefined,
    lastVerdict: verdict ? undefined : check.lastVerdict,
    unfinished: check.unfinished.length ? check.unfinished : undefined,
    earlierVerdicts: check.earlierVerdicts.length ? check.earlierVerdicts : undefined,
  };
}

function checkOf(record: BookingRecord): Check {
  const { attempts, attempt, verdict, cancelled, lastVerdict, unfinished = [], earlierVerdicts = [] } = record;
  const history = { attemptCount: attempts, unfinished, earlierVerdicts };
  if (cancelled) return { state: 'declined', lastVerdict, ...history };
  if (verdict)
    return { state: verdict.result === 'OK' ? 'accepted' : 'refused', attempt, lastVerdict: verdict, ...history };
  return attempt
    ? { state: 'checking', attempt, lastVerdict, ...history }
    : { state: 'waiting', lastVerdict, ...history };
}

/** Gives the same booking if a transition has changed nothing, so that nothing is written. */
export const withCheck = (booking: Booking, check: Check): Booking =>
  check === booking.check ? booking : { ...booking, check };

/** For a trip's check, because a rebooking can move the trip's end. */
export const withEnd = (booking: Booking, expiresAt: number): Booking =>
  expiresAt === booking.expiresAt
    ? booking
    : { ...booking, expiresAt, keepUntil: Math.max(booking.keepUntil, expiresAt) };

export const isAccepted = ({ check }: Booking): boolean => check.state === 'accepted';

/** Whether the booking's QR code can still lead to a verdict. */
export const isOpen = (booking: Booking, now: number): boolean =>
  booking.check.state !== 'declined' && !isAccepted(booking) && now < booking.expiresAt;

/** The record is kept for longer than this, because a verdict may still have to be received or delivered. */
export const hasExpired = ({ check, expiresAt }: Booking, now: number): boolean =>
  now >= Math.max(check.lastVerdict?.until ?? 0, expiresAt);

export function statusOf(subject: string, { check }: Booking): BookingStatus {
  const last = check.lastVerdict;
  const lastVerdict = last && { result: last.result, confirmation: claimsOf(last.resultToken).confirmation };
  const verdict = verdictOf(check);
  if (!verdict) return { subject, status: check.state === 'declined' ? 'cancelled' : 'waiting', lastVerdict };
  const { result: status, resultToken } = verdict;
  return { subject, status, confirmation: lastVerdict?.confirmation, resultToken, lastVerdict };
}
