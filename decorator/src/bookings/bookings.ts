import { randomUUID } from 'node:crypto';
import { Problem } from '#shared/protocol/problem';
import { toSeconds } from '#shared/protocol/time';
import type { Dependencies } from '#shared/server/dependencies';
import type { Outbox } from '#shared/store/outbox';
import { Records, type StoredRecord } from '#shared/store/records';
import type { DecoratorConfig } from '../config.js';
import type { Trips } from '../trips/trips.js';
import type { Result } from '../validation-services/result-token.js';
import { newEvent } from '../webhooks.js';
import { type Booking, type BookingRecord, FORMAT_VERSION, fromRecord, statusOf, toRecord } from './booking.js';
import { type Attempt, type Check, newCheck, openAttemptsOf, record } from './check.js';
import type { Order } from './request.js';
import type { Vault } from './vault.js';

type Next = (booking: Booking | undefined) => Booking | undefined | Promise<Booking | undefined>;

export const notFound = (): Problem => new Problem('not-found', 'The booking is unknown or has expired.');

/** Trips are in the same store, and a subject can be any text. */
function toBooking(record: BookingRecord): Booking {
  if ('checks' in record) throw notFound();
  return fromRecord(record);
}

const hasOutcome = (check: Check | undefined): boolean => Boolean(check?.lastVerdict) || check?.state === 'declined';

const awaitsFirstVerdict = ({ verdict, lastVerdict, cancelled, outbox, webhooks }: BookingRecord): boolean =>
  !verdict && !lastVerdict && !cancelled && !outbox && !webhooks;

/** The stored bookings, by subject. */
export class Bookings {
  readonly #records: Records<BookingRecord>;

  constructor(
    private readonly config: DecoratorConfig,
    private readonly vault: Vault,
    private readonly outbox: Outbox<StoredRecord>,
    private readonly trips: Trips,
    private readonly dependencies: Dependencies,
  ) {
    this.#records = new Records(dependencies.store, FORMAT_VERSION, awaitsFirstVerdict);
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
    const { outbox, webhooks, keepUntil: owedUntil = 0 } = earlier ?? {};
    const keepUntil = Math.max(booking.keepUntil, outbox || webhooks ? owedUntil : 0, refusal?.until ?? 0);
    return { ...booking, travellerDigest, check: newCheck(refusal), outbox, webhooks, keepUntil };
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
      outbox:
        this.config.bookingSystem.result && !booking.trip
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
    return loaded && toBooking(loaded.record);
  }

  async add(subject: string, booking: Booking): Promise<void> {
    await this.#records.create(subject, () => toRecord(booking));
  }

  /**
   * Replaces a booking with what `next` makes of it, as `Records.change` does, and passes on a new verdict or decline:
   * to the booking system and the webhooks, or to the booking's trip.
   * A caller that `expectsWrite` starts from what this process last wrote, instead of reading first.
   * If this process wrote nothing and the booking `mayBeNew`, it starts from none.
   */
  async change(
    subject: string,
    next: Next,
    { expectsWrite = false, mayBeNew = false } = {},
  ): Promise<Booking | undefined> {
    let before: Booking | undefined;
    let changed: Booking | undefined;
    const nextRecord = async (stored: BookingRecord | undefined): Promise<BookingRecord | undefined> => {
      before = stored && toBooking(stored);
      changed = await next(before);
      if (changed === before) return stored;
      if (changed && before) changed = this.#withEvent(subject, before, changed);
      return changed && toRecord(changed);
    };
    const known = expectsWrite ? (this.#records.lastWritten(subject) ?? (mayBeNew ? null : undefined)) : undefined;
    const loaded = await this.#records.change(subject, nextRecord, known);
    if (loaded) this.outbox.deliver(subject, loaded, before);
    // This is done even if nothing has changed, because a request that failed just here is repeated.
    if (changed?.trip && (hasOutcome(changed.check) || hasOutcome(before?.check))) {
      await this.trips.takeStatus(changed.trip, subject, changed.check, async () => (await this.read(subject))?.check);
    }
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

  /** Adds a webhook event if the change is a single booking's verdict or decline. */
  #withEvent(subject: string, before: Booking, booking: Booking): Booking {
    if (!this.config.webhooks.length || booking.trip || booking.id !== before.id) return booking;
    const [was, is] = [before.check, booking.check];
    const isDecline = is.state === 'declined' && was.state !== 'declined';
    if (!isDecline && is.lastVerdict?.resultToken === was.lastVerdict?.resultToken) return booking;
    const now = this.dependencies.clock();
    const event = newEvent('booking.updated', now, statusOf(subject, booking));
    const keepUntil = Math.max(booking.keepUntil, now + this.config.verdictSeconds * 1000);
    return { ...booking, webhooks: this.outbox.enqueueEvent(event, booking.webhooks), keepUntil };
  }
}
