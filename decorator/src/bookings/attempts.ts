// An attempt runs from an access token to its verdict. Each step talks to the service first and stores second, and
// is redone if the booking changed meanwhile: so the stored attempt is always the one that the service expects.
import { hash, randomBytes, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { invalidToken } from '#identity/jwt';
import type { TokenRequest } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import { SESSION_SECONDS } from '#shared/protocol/tokens';
import { readWalletKey } from '#shared/protocol/wallet-key';
import type { Decorator } from '../decorator.js';
import type { Ticket } from '../tokens.js';
import type { ValidationService } from '../validation-services/validation-service.js';
import { type Booking, isOk, isOpen, openAttemptOf } from './booking.js';
import { gone } from './bookings.js';

const MAX_ATTEMPTS = 10;
const PATIENCE_MS = 1500;
/** A verdict can come at a session's end, and the service then offers it for as long again. */
const ATTEMPT_MS = 2 * SESSION_SECONDS * 1000;

const digestOf = (secret: string): string => hash('sha256', secret, 'base64');

const serviceOf = ({ services }: Decorator, attempt: Booking['attempt']): ValidationService | undefined =>
  services.find(({ url }) => url === attempt?.serviceUrl);

/** A QR token is for one booking, not for a later one of the same subject. After OK it can only read. */
export function requireBookingOf({ expiresAt }: Ticket, booking: Booking | undefined): asserts booking is Booking {
  if (!booking || booking.cancelled || (booking.expiresAt !== expiresAt && !isOk(booking))) throw gone();
}

/** The booking with its verdict, if the service has one whose callback has not come. */
export async function settled(decorator: Decorator, subject: string, booking: Booking): Promise<Booking> {
  const result = await serviceOf(decorator, openAttemptOf(booking))?.resultOf(subject);
  return result ? decorator.bookings.withVerdict(booking, result) : booking;
}

/** Stops the open attempt's access token. A verdict that came first is kept. */
export async function ended(decorator: Decorator, subject: string, stored: Booking): Promise<Booking> {
  const booking = await settled(decorator, subject, stored);
  const outcome = await serviceOf(decorator, openAttemptOf(booking))?.end(subject);
  return outcome === 'already-ok' ? settled(decorator, subject, booking) : booking;
}

/** For when a service that is down must not stand in the way. Leaves time for one more call within 5 s. */
export const endedIfPossible = (decorator: Decorator, subject: string, stored: Booking): Promise<Booking> =>
  openAttemptOf(stored)
    ? Promise.race([ended(decorator, subject, stored).catch(() => stored), sleep(PATIENCE_MS, stored, { ref: false })])
    : Promise.resolve(stored);

export async function beginAttempt(
  decorator: Decorator,
  ticket: Ticket,
  request: TokenRequest,
): Promise<{ accessToken: string; nonce: string }> {
  const { bookings, clock, config, tokens } = decorator;
  const { subject } = ticket;
  const service = decorator.services.find(({ id }) => id === request.service);
  if (!service) throw new Problem('unknown-service', 'service: is no ValidationService of the identity document');
  const walletKey = readWalletKey(request.pubKey);

  const [jti, secret, nonce] = [randomUUID(), randomUUID(), randomBytes(16).toString('base64')];
  const attempt = { serviceUrl: service.url, secretDigest: digestOf(secret) };
  const callback = `${config.url}/callback/${encodeURIComponent(subject)}?attempt=${secret}`;

  const booking = await bookings.change(subject, async (stored) => {
    requireBookingOf(ticket, stored);
    const current =
      stored.attempt?.serviceUrl === service.url
        ? await settled(decorator, subject, stored)
        : await endedIfPossible(decorator, subject, stored);
    if (!isOpen(current, clock()) || current.attempts >= MAX_ATTEMPTS) return current;

    const outcome = await service.begin(subject, { nonce, callback, jti, ...walletKey });
    // That OK is believed only if it answers an attempt of this booking: an erased one may have had the subject.
    if (outcome === 'already-ok') return settled(decorator, subject, current);
    const keepUntil = Math.max(current.keepUntil, clock() + ATTEMPT_MS);
    return { ...current, attempt, attempts: current.attempts + 1, verdict: undefined, keepUntil };
  });

  const order = booking?.attempt === attempt && bookings.orderOf(subject, booking);
  if (!order) throw whyNoAttempt(booking, clock());
  const aud = `${service.url}/validate/${encodeURIComponent(subject)}`;
  return { accessToken: tokens.accessToken(ticket, { jti, aud, t: order.mode, vc: order.conditions }), nonce };
}

function whyNoAttempt(booking: Booking | undefined, now: number): Problem {
  if (!booking || now >= booking.expiresAt) return gone();
  if (isOk(booking)) return new Problem('booking-gone', 'A certificate has already been accepted for this booking.');
  if (booking.attempts >= MAX_ATTEMPTS) {
    return new Problem('too-many-attempts', `The booking has had its ${MAX_ATTEMPTS} attempts.`);
  }
  return new Problem('booking-gone', 'An earlier booking of this subject had an OK. A new check needs a new subject.');
}

/** Takes a callback. Only the service of the current attempt knows its secret. */
export async function takeResult(
  decorator: Decorator,
  subject: string,
  secret: unknown,
  token: unknown,
): Promise<void> {
  await decorator.bookings.change(subject, async (booking) => {
    if (!booking || booking.cancelled) throw gone();
    const service = serviceOf(decorator, booking.attempt);
    if (!service || typeof secret !== 'string' || digestOf(secret) !== booking.attempt?.secretDigest) {
      throw invalidToken('is not for the current attempt');
    }
    const result = await service.readResult(subject, typeof token === 'string' ? token : undefined);
    return booking.verdict ? booking : decorator.bookings.withVerdict(booking, result);
  });
}
