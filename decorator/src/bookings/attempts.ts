// Begins an attempt. It is stored before the service is told of it, so no session is replaced for an attempt that the
// store could not take or that is one too many.

import type { TokenRequest } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import { SESSION_SECONDS } from '#shared/protocol/tokens';
import { readWalletKey } from '#shared/protocol/wallet-key';
import { fewRandomBytes } from '#shared/random';
import type { Decorator } from '../decorator.js';
import type { QrClaims } from '../tokens.js';
import type { NewSession, ValidationService } from '../validation-services/validation-service.js';
import { type Access, accessOf, bookingOf, gone, openOrderOf } from './access.js';
import { callbackUrlOf, newAttempt } from './attempt-secret.js';
import { type Booking, isAccepted, withCheck } from './booking.js';
import { type Attempt, begin, type Check, canBegin, confirm, MAX_ATTEMPTS, withdraw } from './check.js';
import type { Order } from './request.js';
import { bestEffort, collectVerdicts, endAttempts, verifyListed, withVerdicts } from './verdicts.js';

/** A verdict can come at a session's end, and the service then offers it for as long again. */
const ATTEMPT_MS = 2 * SESSION_SECONDS * 1000;

/** An attempt that is stored, and that the service does not know yet. */
interface Reservation {
  booking: Booking;
  order: Order;
  attempt: Attempt;
  secret: string;
  before: Check;
}

export async function beginAttempt(
  decorator: Decorator,
  qrClaims: QrClaims,
  request: TokenRequest,
  language: string | undefined,
): Promise<{ accessToken: string; nonce: string }> {
  const { bookings, config, tokens } = decorator;
  const { subject } = qrClaims;
  const service = decorator.services.find(({ id }) => id === request.service);
  if (!service) throw new Problem('unknown-service', 'service: is no ValidationService of the identity document');
  const walletKey = readWalletKey(request.pubKey);

  const access = await accessOf(decorator, qrClaims);
  const { booking, order, attempt, secret, before } = await reserve(decorator, access, service);
  const [jti, nonce] = [attempt.secretDigest, fewRandomBytes(16).toString('base64')];
  const { unfinished } = booking.check;
  const callback = callbackUrlOf(config.url, subject, secret);
  const earlierJtis = unfinished.map(({ secretDigest }) => secretDigest);
  const aud = `${service.url}/validate/${encodeURIComponent(subject)}`;
  const vc = language ? { ...order.conditions, lang: language } : order.conditions;
  const accessToken = tokens.accessToken(access, { jti, aud, t: order.mode, vc });
  try {
    await beginSession(decorator, subject, booking, attempt, service, {
      accessToken,
      nonce,
      callback,
      jti,
      earlierJtis,
      ...walletKey,
    });
  } catch (error) {
    const undo = (stored: Booking): Booking => withCheck(stored, withdraw(stored.check, attempt, before));
    // If this fails too, the traveller only has one attempt fewer.
    await bookings.update(subject, booking, undo).catch(() => {});
    throw error;
  }

  const elsewhere = unfinished.filter(({ serviceUrl }) => serviceUrl !== service.url);
  if (elsewhere.length) await bestEffort(endAttempts(decorator, subject, booking, elsewhere));
  return { accessToken, nonce };
}

async function reserve(decorator: Decorator, access: Access, service: ValidationService): Promise<Reservation> {
  const { bookings, clock } = decorator;
  const { subject } = access;
  let reservation: Reservation | undefined;
  const withAttempt = async (stored: Booking | undefined): Promise<Booking> => {
    reservation = undefined;
    const current = await collectVerdicts(decorator, subject, bookingOf(access, stored), [service]);
    const order = canBegin(current.check) && openOrderOf(decorator, access, current);
    if (!order) return current;
    const { attempt, secret } = newAttempt(current, service.url);
    const keepUntil = Math.max(current.keepUntil, clock() + ATTEMPT_MS);
    const booking = { ...current, check: begin(current.check, attempt), keepUntil };
    reservation = { booking, order, attempt, secret, before: current.check };
    return booking;
  };
  const latest = await bookings.change(subject, withAttempt, { expectsWrite: true, mayBeNew: Boolean(access.trip) });
  if (!reservation) throw whyNoAttempt(latest, clock());
  return reservation;
}

async function beginSession(
  decorator: Decorator,
  subject: string,
  booking: Booking,
  attempt: Attempt,
  service: ValidationService,
  session: NewSession,
): Promise<void> {
  let outcome = await service.begin(subject, session);
  if (outcome === 'already-ok') {
    const replacesOk = await findForeignOk(decorator, subject, booking, service);
    if (replacesOk) outcome = await service.begin(subject, { ...session, replacesOk });
  }
  if (outcome === 'already-ok') {
    throw new Problem('booking-gone', 'An earlier booking of this subject had an OK. A new check needs a new subject.');
  }
  if (outcome === 'needs-confirming') {
    // This fails if the booking was replaced meanwhile, so that the new one cannot be given this traveller's verdict.
    const confirmed = (stored: Booking): Booking => withCheck(stored, confirm(stored.check, attempt));
    if (!(await decorator.bookings.update(subject, booking, confirmed))) throw gone();
  }
}

/**
 * The service holds an OK for the subject. If that is this booking's, it is stored and no attempt is needed.
 * Otherwise this gives its callback URL, if the service names one.
 */
async function findForeignOk(
  decorator: Decorator,
  subject: string,
  booking: Booking,
  service: ValidationService,
): Promise<string | undefined> {
  const listed = await service.verdictsOf(subject);
  const latest = await decorator.bookings.update(subject, booking, async (stored) =>
    withVerdicts(decorator, stored, await verifyListed(subject, stored, service, listed)),
  );
  if (!latest || isAccepted(latest)) throw whyNoAttempt(latest, decorator.clock());
  return listed.at(-1)?.callback;
}

function whyNoAttempt(booking: Booking | undefined, now: number): Problem {
  if (!booking || now >= booking.expiresAt) return gone();
  if (isAccepted(booking))
    return new Problem('booking-gone', 'A certificate has already been accepted for this booking.');
  if (canBegin(booking.check)) return gone();
  return new Problem('too-many-attempts', `The booking has had its ${MAX_ATTEMPTS} attempts.`);
}
