// Makes, finds, cancels and erases bookings.
import { randomUUID } from 'node:crypto';
import type { QrContent } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import type { Decorator } from '../decorator.js';
import type { QrClaims } from '../tokens.js';
import { type Access, accessOf, bookingOf, gone } from './access.js';
import { type Booking, hasExpired, isAccepted, isOpen } from './booking.js';
import { notFound } from './bookings.js';
import { decline, forget, openAttemptsOf } from './check.js';
import { qrContentOf } from './qr-content.js';
import type { Order } from './request.js';
import { bestEffort, collectVerdicts, endAttempts, servicesOf } from './verdicts.js';

export async function book({ bookings }: Decorator, order: Order): Promise<QrClaims> {
  const subject = randomUUID();
  const booking = bookings.newBooking(subject, order);
  await bookings.add(subject, booking);
  return { subject, expiresAt: booking.expiresAt };
}

/** If the latest attempt's service does not answer, the status is 503: `waiting` would be a guess. */
function refresh(decorator: Decorator, subject: string, booking: Booking): Promise<Booking> {
  const required = servicesOf(decorator, booking.check.state === 'checking' ? [booking.check.attempt] : []);
  return collectVerdicts(decorator, subject, booking, required);
}

/** Finds a booking for the booking system. It asks the validation service if an attempt has had no callback. */
export async function findBooking(decorator: Decorator, subject: string): Promise<Booking> {
  const booking = await decorator.bookings.change(subject, (stored) => {
    if (stored?.trip) throw notFound();
    return stored && refresh(decorator, subject, stored);
  });
  if (!booking || hasExpired(booking, decorator.clock())) throw notFound();
  return booking;
}

export async function findByQrToken(
  decorator: Decorator,
  access: Access,
  { askService }: { askService: boolean },
): Promise<Booking> {
  const booking = await decorator.bookings.change(access.subject, (stored) => {
    const own = bookingOf(access, stored);
    return askService ? refresh(decorator, access.subject, own) : own;
  });
  if (!booking || hasExpired(booking, decorator.clock())) throw gone();
  return booking;
}

/** A booking's QR content. A booking that is unknown, cancelled or expired is read from the booking system. */
export async function findOrImport(decorator: Decorator, subject: string): Promise<QrContent> {
  const { bookings, bookingSystem, clock, config } = decorator;
  const isUsable = (booking: Booking): boolean =>
    isOpen(booking, clock()) || (isAccepted(booking) && !hasExpired(booking, clock()));

  let booking = await bookings.read(subject);
  if (booking?.trip) throw notFound();
  if (!booking || !isUsable(booking)) {
    // The earlier booking's verdicts are collected now, because none of them will count for the new one.
    if (booking) await endAttempts(decorator, subject, booking, openAttemptsOf(booking.check));
    booking = await bookings.change(subject, async (stored) => {
      const order = stored && isUsable(stored) ? undefined : await bookingSystem.read(subject);
      return order ? bookings.importedBooking(subject, order, stored) : stored;
    });
  }
  if (!booking || !isUsable(booking)) {
    throw booking?.check.state === 'declined' && !hasExpired(booking, clock()) ? gone() : notFound();
  }

  // The shop's page asks for the status with this token, also when the OK is older than a booking's life.
  const expiresAt = isAccepted(booking) ? clock() + config.bookingSeconds * 1000 : booking.expiresAt;
  return qrContentOf(decorator, { subject, expiresAt }, booking.language, bookings.orderOf(subject, booking)?.label);
}

/** Declining works while a service is down. A verdict that such a service still gives is recorded when it comes. */
export async function cancel(decorator: Decorator, qrClaims: QrClaims): Promise<void> {
  const { subject } = qrClaims;
  const booking = await findToCancel(decorator, qrClaims);
  if (!booking) return;
  const ended = await bestEffort(endAttempts(decorator, subject, booking, openAttemptsOf(booking.check)));
  await decorator.bookings.update(subject, booking, (stored) => {
    const check = forget(decline(stored.check), ended ?? []);
    return check === stored.check ? stored : { ...stored, check, personal: undefined, returnUrl: undefined };
  });
}

/** A booking that is gone needs no cancelling, so that is no error. */
async function findToCancel(decorator: Decorator, qrClaims: QrClaims): Promise<Booking | undefined> {
  if (!qrClaims.trip) {
    const booking = await decorator.bookings.read(qrClaims.subject);
    return booking?.expiresAt === qrClaims.expiresAt ? booking : undefined;
  }
  try {
    return await findByQrToken(decorator, await accessOf(decorator, qrClaims), { askService: false });
  } catch (error) {
    if (error instanceof Problem && error.code === 'booking-gone') return undefined;
    throw error;
  }
}

/**
 * Erases a single booking, or a check of `trip`. This does not depend on the validation service, whose session holds
 * nothing personal and ends by itself.
 */
export async function erase(decorator: Decorator, subject: string, trip?: string): Promise<void> {
  let erased: Booking | undefined;
  await decorator.bookings.change(subject, (stored) => {
    erased = stored?.trip === trip ? stored : undefined;
    return erased ? undefined : stored;
  });
  const services = servicesOf(decorator, erased ? openAttemptsOf(erased.check) : []);
  await Promise.all(services.map((service) => bestEffort(service.end(subject))));
}
