// When a credential counts. The judge decides by this, and a wallet can order its certificates by it.
import { offsetOf, parseTime } from '#shared/protocol/time';
import type { Credential } from './credential.js';

/** A time in seconds, and its calendar day at its own offset, counted from 1970. */
export interface Moment {
  seconds: number;
  day: number;
}

export const DAY_SECONDS = 86_400;

/** A day begins first at UTC+14, and a dose's date does not say where it was given. */
const LARGEST_OFFSET_SECONDS = 14 * 3600;

/** An issuer's clock may be ahead of ours, and a traveller may check in the moment that a test's result arrives. */
const CLOCK_SKEW_SECONDS = 300;

/** A time that cannot be read gives NaN, which fails every comparison. */
export function toMoment(time: string): Moment {
  const seconds = parseTime(time) ?? Number.NaN;
  return { seconds, day: Math.floor((seconds + offsetOf(time)) / DAY_SECONDS) };
}

export const dayNumber = (date: string): number => Date.parse(date) / 1000 / DAY_SECONDS;

export const isIssuedBy = ({ issuedAt }: Credential, seconds: number): boolean =>
  issuedAt <= seconds + CLOCK_SKEW_SECONDS;

export function hasBegun({ proof }: Credential, { seconds, day }: Moment): boolean {
  if (proof.type === 't') return proof.sampledAt <= seconds;
  if (proof.type === 'r') return dayNumber(proof.firstDay) <= day;
  return proof.doses.some(({ date }) => dayNumber(date) * DAY_SECONDS - LARGEST_OFFSET_SECONDS <= seconds);
}

export const hasNotEnded = ({ expiresAt, proof }: Credential, { seconds, day }: Moment): boolean =>
  seconds <= expiresAt && (proof.type !== 'r' || day <= dayNumber(proof.lastDay));
