// A booking as it is stored. Times are milliseconds.
import type { Verdict } from '#shared/protocol/results';
import type { StoredRecord } from '#shared/store/records';

export const FORMAT_VERSION = 1;

/** `personal` is the encrypted order: the traveller, the trip and the label. */
export interface Booking extends StoredRecord {
  /** Random, so that no change meant for an erased booking can land on a new one of the same subject. */
  id: string;
  /** The end of its QR code and of the traveller's data. */
  expiresAt: number;
  language: string;
  /** Encrypted apart from `personal`, because the page needs it after an OK has erased that. */
  returnUrl?: string;
  attempts: number;
  /** The latest. It is open until there is a verdict. */
  attempt?: { serviceUrl: string; secretDigest: string };
  verdict?: StoredVerdict;
  cancelled?: true;
}

interface StoredVerdict {
  result: Verdict;
  resultToken: string;
  until: number;
}

export const isOk = (booking: Booking): boolean => booking.verdict?.result === 'OK';

/** Whether a wallet may begin an attempt. */
export const isOpen = (booking: Booking, now: number): boolean =>
  !booking.cancelled && !isOk(booking) && now < booking.expiresAt;

/** The record outlasts this, for a verdict that is still on its way in or out. */
export const hasExpired = (booking: Booking, now: number): boolean =>
  now >= (booking.verdict?.until ?? booking.expiresAt);

export const openAttemptOf = (booking: Booking): Booking['attempt'] => (booking.verdict ? undefined : booking.attempt);
