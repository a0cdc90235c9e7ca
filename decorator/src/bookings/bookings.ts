import { randomUUID } from 'node:crypto';
import { Problem } from '#shared/protocol/problem';
import { toSeconds } from '#shared/protocol/time';
import type { Dependencies } from '#shared/server/dependencies';
import { Outbox } from '#shared/store/outbox';
import { type Held, Records } from '#shared/store/records';
import type { BookingSystem } from '../booking-system/booking-system.js';
import type { DecoratorConfig } from '../config.js';
import type { Result } from '../validation-services/result-token.js';
import { type Booking, FORMAT_VERSION } from './booking.js';
import type { Order } from './request.js';
import type { Vault } from './vault.js';

type Next = (booking: Booking | undefined) => Booking | undefined | Promise<Booking | undefined>;

export const gone = (): Problem => new Problem('booking-gone', 'The booking is unknown, expired or cancelled.');

/** The stored bookings, by subject. */
export class Bookings {
  readonly outbox: Outbox<Booking>;
  readonly #records: Records<Booking>;

  constructor(
    private readonly config: DecoratorConfig,
    private readonly vault: Vault,
    bookingSystem: BookingSystem,
    private readonly dependencies: Dependencies,
  ) {
    this.#records = new Records(dependencies.store, FORMAT_VERSION);
    this.outbox = new Outbox(this.#records, (token, _, subject) => bookingSystem.deliver(subject, token), dependencies);
  }

  /** A booking for `order`. What an earlier one of the subject still owes the booking system is carried over. */
  fresh(subject: string, { returnUrl, ...order }: Order, earlier?: Booking): Booking {
    const expiresAt = (toSeconds(this.dependencies.clock()) + this.config.bookingSeconds) * 1000;
    return {
      id: randomUUID(),
      expiresAt,
      language: order.conditions.lang,
      returnUrl: returnUrl && this.vault.lock(subject, returnUrl),
      attempts: 0,
      personal: this.vault.lock(subject, order),
      personalUntil: expiresAt,
      outbox: earlier?.outbox,
      keepUntil: Math.max(expiresAt, earlier?.outbox ? earlier.keepUntil : 0),
    };
  }

  withVerdict(booking: Booking, { result, resultToken }: Result): Booking {
    const until = Math.max(this.dependencies.clock() + this.config.verdictSeconds * 1000, booking.expiresAt);
    return {
      ...booking,
      verdict: { result, resultToken, until },
      personal: result === 'OK' ? undefined : booking.personal,
      outbox: this.config.bookingSystem.result ? this.outbox.enqueue(resultToken, booking.outbox) : undefined,
      keepUntil: until,
    };
  }

  /** Nothing once the traveller's data has been erased. */
  orderOf(subject: string, { personal }: Booking): Omit<Order, 'returnUrl'> | undefined {
    return personal ? this.vault.unlock(subject, personal) : undefined;
  }

  returnUrlOf(subject: string, { returnUrl }: Booking): string | undefined {
    return returnUrl && this.vault.unlock<string>(subject, returnUrl);
  }

  async add(subject: string, booking: Booking): Promise<void> {
    await this.#records.create(subject, () => booking);
  }

  /** Replaces a booking with what `next` makes of it, as `Records.change` does, and sends a new verdict on its way. */
  async change(subject: string, next: Next): Promise<Booking | undefined> {
    let wasDelivering = false;
    const held: Held<Booking> | undefined = await this.#records.change(subject, (booking) => {
      wasDelivering = Boolean(booking?.outbox);
      return next(booking);
    });
    if (held && !wasDelivering) this.outbox.deliver(subject, held);
    return held?.record;
  }
}
