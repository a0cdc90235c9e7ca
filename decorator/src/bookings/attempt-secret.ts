// The secret in an attempt's callback URL ties a verdict to its attempt, and so to the traveller. Only the validation
// service is told it. It carries a MAC under the booking's id, so it is recognised even if the store lost the attempt.
import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import { fewRandomBytes } from '#shared/random';
import type { ValidationService } from '../validation-services/validation-service.js';
import type { Booking } from './booking.js';
import { type Attempt, latestAttemptOf } from './check.js';

/** The random part and the MAC each have 12 bytes, which is 16 characters. */
const PART_BYTES = 12;
const PART_LENGTH = 16;

const digestOf = (secret: string): string => hash('sha256', secret, 'base64');

const secretOf = ({ id }: Booking, serviceUrl: string, random: string): string =>
  random + createHmac('sha256', id).update(`${random} ${serviceUrl}`).digest().toString('base64url', 0, PART_BYTES);

export function newAttempt(booking: Booking, serviceUrl: string): { attempt: Attempt; secret: string } {
  const secret = secretOf(booking, serviceUrl, fewRandomBytes(PART_BYTES).toString('base64url'));
  return { attempt: { serviceUrl, secretDigest: digestOf(secret), needsSecret: true }, secret };
}

export const callbackUrlOf = (decoratorUrl: string, subject: string, secret: string): string =>
  `${decoratorUrl}/callback/${encodeURIComponent(subject)}?attempt=${secret}`;

export const secretIn = (callbackUrl: string): string => URL.parse(callbackUrl)?.searchParams.get('attempt') ?? '';

/** The attempt that `secret` was made for, if it was made for this booking and this service. */
export function attemptWith(secret: string, booking: Booking, { url }: ValidationService): Attempt | undefined {
  const secretDigest = digestOf(secret);
  // The first release's secrets have no MAC, and are known only by their stored digest.
  const stored = [latestAttemptOf(booking.check), ...booking.check.unfinished].find(
    (attempt) => attempt?.secretDigest === secretDigest,
  );
  if (stored) return stored.serviceUrl === url ? stored : undefined;
  const expected = digestOf(secretOf(booking, url, secret.slice(0, PART_LENGTH)));
  return timingSafeEqual(Buffer.from(expected), Buffer.from(secretDigest))
    ? { serviceUrl: url, secretDigest }
    : undefined;
}
