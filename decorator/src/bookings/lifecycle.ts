// Makes, finds, cancels and erases bookings.
import { randomUUID } from 'node:crypto';
import type { QrContent } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import type { Decorator } from '../decorator.js';
import type { QrClaims } from '../tokens.js';
import { type Booking, hasExpired, isAccepted, isOpen } from './booking.js';
import { gone, requireBookingOf } from './bookings.js';
import { decline, forget, openAttemptsOf } from './check.js';
import { qrContentOf } from './qr-content.js';
import type { Order } from './request.js';
import { bestEffort, collectVerdicts, endAttempts, servicesOf } from './verdicts.js';

const notFound = (): Problem => new Problem('not-found', 'The booking is unknown or has expired.');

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
  const booking = await decorator.bookings.change(subject, (stored) => stored && refresh(decorator, subject, stored));
  if (!booking || hasExpired(booking, decorator.clock())) throw notFound();
  return booking;
}

export async function findByQrToken(
  decorator: Decorator,
  qrClaims: QrClaims,
  { askService }: { askService: boolean },
): Promise<Booking> {
  const booking = await decorator.bookings.change(qrClaims.subject, (stored) => {
    requireBookingOf(qrClaims, stored);
    return askService ? refresh(decorator, qrClaims.subject, stored) : stored;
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
  return qrContentOf(decorator, { subject, expiresAt }, bookings.orderOf(subject, booking)?.label);
}

/** Declining works while a service is down. A verdict that such a service still gives is recorded when it comes. */
export async function cancel(decorator: Decorator, { subject, expiresAt }: QrClaims): Promise<void> {
  const booking = await decorator.bookings.read(subject);
  if (booking?.expiresAt !== expiresAt) return;
  const ended = await bestEffort(endAttempts(decorator, subject, booking, openAttemptsOf(booking.check)));
  await decorator.bookings.update(subject, booking, (stored) => {
    const check = forget(decline(stored.check), ended ?? []);
    return check === stored.check ? stored : { ...stored, check, personal: undefined, returnUrl: undefined };
  });
}

/** Erasing does not depend on the validation service, whose session holds nothing personal and ends by itself. */
export async function erase(decorator: Decorator, subject: string): Promise<void> {
  let erased: Booking | undefined;
  await decorator.bookings.change(subject, (stored) => {
    erased = stored;
    return undefined;
  });
  const services = servicesOf(decorator, erased ? openAttemptsOf(erased.check) : []);
  await Promise.all(services.map((service) => bestEffort(service.end(subject))));
}
