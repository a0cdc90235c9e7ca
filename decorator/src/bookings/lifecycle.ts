// From making a booking to erasing it.
import { randomUUID } from 'node:crypto';
import type { QrContent } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import type { Decorator } from '../decorator.js';
import type { Ticket } from '../tokens.js';
import { ended, endedIfPossible, requireBookingOf, settled } from './attempts.js';
import { type Booking, hasExpired, isOk, isOpen } from './booking.js';
import { gone } from './bookings.js';
import type { Order } from './request.js';

const notFound = (): Problem => new Problem('not-found', 'The booking is unknown or has expired.');

export function qrContentOf({ config, tokens }: Decorator, ticket: Ticket, label: string | undefined): QrContent {
  return {
    protocol: 'DCCVALIDATION',
    protocolVersion: '1.0.0',
    serviceIdentity: tokens.issuer,
    privacyUrl: config.privacyUrl,
    token: tokens.qrToken(ticket),
    consent: config.consent,
    subject: label ?? ticket.subject,
    serviceProvider: config.name,
  };
}

export async function book({ bookings }: Decorator, order: Order): Promise<Ticket> {
  const subject = randomUUID();
  const booking = bookings.fresh(subject, order);
  await bookings.add(subject, booking);
  return { subject, expiresAt: booking.expiresAt };
}

/** For the booking system. Asks the validation service if an attempt has had no callback. */
export async function findBooking(decorator: Decorator, subject: string): Promise<Booking> {
  const booking = await decorator.bookings.change(subject, (stored) => stored && settled(decorator, subject, stored));
  if (!booking || hasExpired(booking, decorator.clock())) throw notFound();
  return booking;
}

/** For the holder of a QR token. With `ask`, as `findBooking`. */
export async function findByTicket(decorator: Decorator, ticket: Ticket, { ask }: { ask: boolean }): Promise<Booking> {
  const booking = await decorator.bookings.change(ticket.subject, (stored) => {
    requireBookingOf(ticket, stored);
    return ask ? settled(decorator, ticket.subject, stored) : stored;
  });
  if (!booking || hasExpired(booking, decorator.clock())) throw gone();
  return booking;
}

/** A booking's QR content. One that is not held, or no longer of use, is read from the booking system. */
export async function invite(decorator: Decorator, subject: string): Promise<QrContent> {
  const { bookings, bookingSystem, clock, config } = decorator;
  const isOfUse = (booking: Booking): boolean =>
    isOpen(booking, clock()) || (isOk(booking) && !hasExpired(booking, clock()));

  const booking = await bookings.change(subject, async (stored) => {
    if (stored && isOfUse(stored)) return stored;
    const earlier = stored && (await ended(decorator, subject, stored));
    const order = earlier && isOfUse(earlier) ? undefined : await bookingSystem.read(subject);
    return order ? bookings.fresh(subject, order, earlier) : earlier;
  });
  if (!booking || !isOfUse(booking)) throw booking?.cancelled && !hasExpired(booking, clock()) ? gone() : notFound();

  // The shop's page asks for the status with this token, also when the OK is older than a booking's life.
  const expiresAt = isOk(booking) ? clock() + config.bookingSeconds * 1000 : booking.expiresAt;
  return qrContentOf(decorator, { subject, expiresAt }, bookings.orderOf(subject, booking)?.label);
}

export async function cancel(decorator: Decorator, { subject, expiresAt }: Ticket): Promise<void> {
  await decorator.bookings.change(subject, async (stored) => {
    if (!stored || stored.cancelled || stored.expiresAt !== expiresAt) return stored;
    const booking = await ended(decorator, subject, stored);
    if (isOk(booking)) return booking;
    const { id, language, attempts, outbox, keepUntil } = booking;
    return { cancelled: true, id, expiresAt, language, attempts, outbox, keepUntil };
  });
}

/** Erasing does not depend on the validation service, whose session holds nothing personal and ends by itself. */
export async function erase(decorator: Decorator, subject: string): Promise<void> {
  let erased: Booking | undefined;
  await decorator.bookings.change(subject, (stored) => {
    erased = stored;
    return undefined;
  });
  if (erased) await endedIfPossible(decorator, subject, erased);
}
