import { randomUUID } from 'node:crypto';
import { Problem } from '#shared/protocol/problem';
import { toSeconds } from '#shared/protocol/time';
import type { Dependencies } from '#shared/server/dependencies';
import { Outbox } from '#shared/store/outbox';
import { Records } from '#shared/store/records';
import type { BookingSystem } from '../booking-system/booking-system.js';
import type { DecoratorConfig } from '../config.js';
import type { QrClaims } from '../tokens.js';
import type { Result } from '../validation-services/result-token.js';
import { type Booking, type BookingRecord, FORMAT_VERSION, fromRecord, isAccepted, toRecord } from './booking.js';
import { type Attempt, newCheck, openAttemptsOf, record } from './check.js';
import type { Order } from './request.js';
import type { Vault } from './vault.js';

type Next = (booking: Booking | undefined) => Booking | undefined | Promise<Booking | undefined>;

export const gone = (): Problem => new Problem('booking-gone', 'The booking is unknown, expired or cancelled.');

/** A QR token is for one booking, not for a later one of the same subject. After an OK it can only read. */
export function requireBookingOf({ expiresAt }: QrClaims, booking: Booking | undefined): asserts booking is Booking {
  if (!booking || booking.check.state === 'declined') throw gone();
  if (booking.expiresAt !== expiresAt && !isAccepted(booking)) throw gone();
}

/** The stored bookings, by subject. */
export class Bookings {
  readonly outbox: Outbox<BookingRecord>;
  readonly #records: Records<BookingRecord>;

  constructor(
    private readonly config: DecoratorConfig,
    private readonly vault: Vault,
    bookingSystem: BookingSystem,
    private readonly dependencies: Dependencies,
  ) {
    this.#records = new Records(dependencies.store, FORMAT_VERSION);
    this.outbox = new Outbox(this.#records, (token, _, subject) => bookingSystem.deliver(subject, token), dependencies);
  }

  newBooking(subject: string, { returnUrl, ...order }: Order): Booking {
    const expiresAt = (toSeconds(this.dependencies.clock()) + this.config.bookingSeconds) * 1000;
    return {
      id: randomUUID(),
      expiresAt,
      language: order.conditions.lang,
      returnUrl: returnUrl && this.vault.lock(subject, returnUrl),
      check: newCheck(),
      personal: this.vault.lock(subject, order),
      personalUntil: expiresAt,
      keepUntil: expiresAt,
    };
  }

  /**
   * A booking whose subject the booking system chose, and may have used before. It takes over the deliveries that the
   * earlier booking owes. For the same traveller it also takes over a NOK or CHK, which declining must not erase.
   */
  importedBooking(subject: string, order: Order, earlier: Booking | undefined): Booking {
    const booking = this.newBooking(subject, order);
    const { fnt, gnt, dob } = order.conditions;
    const travellerDigest = this.vault.digest(subject, [fnt, gnt, dob]);
    const last = earlier?.travellerDigest === travellerDigest ? earlier.check.lastVerdict : undefined;
    const refusal = last && last.result !== 'OK' && last.until > this.dependencies.clock() ? last : undefined;
    const keepUntil = Math.max(booking.keepUntil, earlier?.outbox ? earlier.keepUntil : 0, refusal?.until ?? 0);
    return { ...booking, travellerDigest, check: newCheck(refusal), outbox: earlier?.outbox, keepUntil };
  }

  /** Records a verdict and puts it in the outbox, unless it is known already or comes after an OK. */
  withVerdict(booking: Booking, attempt: Attempt, result: Result): Booking {
    const until = Math.max(this.dependencies.clock() + this.config.verdictSeconds * 1000, booking.expiresAt);
    const check = record(booking.check, attempt, { until, ...result });
    if (check === booking.check) return booking;
    // After a verdict that came late, the newer one is sent again, so that the booking system hears the newest last.
    const tokens = new Set([result.resultToken, check.lastVerdict?.resultToken ?? result.resultToken]);
    return {
      ...booking,
      check,
      personal: check.state === 'accepted' ? undefined : booking.personal,
      outbox: this.config.bookingSystem.result
        ? [...tokens].reduce((outbox, token) => this.outbox.enqueue(token, outbox), booking.outbox)
        : undefined,
      keepUntil: openAttemptsOf(check).length ? Math.max(until, booking.keepUntil) : until,
    };
  }

  /** Gives nothing once the traveller's data has been erased. */
  orderOf(subject: string, { personal }: Booking): Omit<Order, 'returnUrl'> | undefined {
    return personal ? this.vault.unlock(subject, personal) : undefined;
  }

  returnUrlOf(subject: string, { returnUrl }: Booking): string | undefined {
    return returnUrl && this.vault.unlock<string>(subject, returnUrl);
  }

  async read(subject: string): Promise<Booking | undefined> {
    const loaded = await this.#records.read(subject);
    return loaded && fromRecord(loaded.record);
  }

  async add(subject: string, booking: Booking): Promise<void> {
    await this.#records.create(subject, () => toRecord(booking));
  }

  /** Replaces a booking with what `next` makes of it, as `Records.change` does, and starts delivering a new verdict. */
  async change(subject: string, next: Next): Promise<Booking | undefined> {
    let wasDelivering = false;
    let changed: Booking | undefined;
    const loaded = await this.#records.change(subject, async (stored) => {
      wasDelivering = Boolean(stored?.outbox);
      const booking = stored && fromRecord(stored);
      changed = await next(booking);
      return changed === booking ? stored : changed && toRecord(changed);
    });
    if (loaded && !wasDelivering) this.outbox.deliver(subject, loaded);
    return changed;
  }

  /** As `change`, but it leaves alone a later booking that has taken the subject, and then gives nothing. */
  async update(
    subject: string,
    { id }: Booking,
    next: (booking: Booking) => Booking | Promise<Booking>,
  ): Promise<Booking | undefined> {
    const booking = await this.change(subject, (stored) => (stored?.id === id ? next(stored) : stored));
    return booking?.id === id ? booking : undefined;
  }
}
