// Times and calendar days, as the judge and the wallet compare them with a credential's.
import { DAY_MS, DAY_SECONDS, isDate, offsetOf, parseTime, withoutTime } from '#shared/protocol/time';
import type { Credential } from './credential.js';

/** A time in seconds, and its calendar day at its own offset, counted from 1970. */
export interface Moment {
  readonly seconds: number;
  readonly day: number;
}

/** An issuer's clock may be ahead of ours, and a traveller may check in the moment that a test's result arrives. */
const CLOCK_SKEW_SECONDS = 300;

let last = { time: '', moment: { seconds: Number.NaN, day: Number.NaN } };

/**
 * A time that cannot be read gives NaN, which fails every comparison. The last answer is remembered, because a trip's
 * three times are often the same.
 */
export function toMoment(time: string): Moment {
  if (time !== last.time) {
    const seconds = parseTime(time) ?? Number.NaN;
    last = { time, moment: { seconds, day: Math.floor((seconds + offsetOf(time)) / DAY_SECONDS) } };
  }
  return last.moment;
}

export const dayNumber = (date: string): number => Date.parse(date) / 1000 / DAY_SECONDS;

/** Whether a text is `YYYY-MM-DD`, `YYYY-MM` or `YYYY`, and in the calendar. */
export const isPartialDate = (date: string): boolean =>
  /^\d{4}(-\d\d){0,2}$/.test(date) && isDate(`${date}-01-01`.slice(0, 10));

/** A date that may be partial, without its time if it has one. Empty if it is no date. */
export function readDate(written: unknown): string {
  const date = typeof written === 'string' ? withoutTime(written.trim()) : '';
  return isPartialDate(date) ? date : '';
}

/** The first and the last day that a partial date can mean. An empty one can mean any. */
export function daysOf(date: string): [first: number, last: number] {
  if (!date) return [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const first = dayNumber(date);
  return [first, date.length === 10 ? first : addMonths(first, date.length === 7 ? 1 : 12) - 1];
}

/** A day that the later month lacks becomes that month's last: a year after 29 February is 28 February. */
export function addMonths(day: number, months: number): number {
  if (!Number.isFinite(day)) return day;
  const date = new Date(day * DAY_MS);
  const dayOfMonth = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== dayOfMonth) date.setUTCDate(0);
  return date.getTime() / 1000 / DAY_SECONDS;
}

export const isIssuedBy = ({ issuedAt }: Credential, seconds: number): boolean =>
  issuedAt <= seconds + CLOCK_SKEW_SECONDS;

export const isUnexpiredAt = ({ expiresAt = Number.POSITIVE_INFINITY }: Credential, seconds: number): boolean =>
  seconds <= expiresAt;
