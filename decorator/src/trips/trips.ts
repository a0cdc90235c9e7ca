import { setTimeout as sleep } from 'node:timers/promises';
import type { TripState } from '#shared/protocol/trip-api';
import type { Dependencies } from '#shared/server/dependencies';
import type { Outbox } from '#shared/store/outbox';
import { Records, type StoredRecord } from '#shared/store/records';
import { FORMAT_VERSION } from '../bookings/booking.js';
import type { Check } from '../bookings/check.js';
import type { Vault } from '../bookings/vault.js';
import { newEvent } from '../webhooks.js';
import {
  isFinal,
  needsCertificate,
  type Personal,
  type Secrets,
  type StoredTrip,
  stateOf,
  type TripCheck,
  withStatusOf,
  withTripCheck,
} from './trip.js';

/** A change does not wait longer than this for the one before it, so that a store that hangs builds no long queue. */
const MAX_QUEUE_MS = 1000;

type Next = (trip: StoredTrip) => StoredTrip | undefined | Promise<StoredTrip | undefined>;

export const keyOfTrip = (id: string): string => `trip:${id}`;

/** A party's next verdict follows within moments. A pending event would make the outbox write the trip before that. */
const isCheckingIn = ({ checks, webhooks }: StoredTrip): boolean =>
  !webhooks && checks.some(({ confirmation }) => confirmation) && !checks.every(isFinal);

/** The stored trips, by id. */
export class Trips {
  readonly #records: Records<StoredTrip>;
  /** The latest change of each trip that this process is making. */
  readonly #changing = new Map<string, Promise<unknown>>();

  constructor(
    private readonly vault: Vault,
    private readonly outbox: Outbox<StoredRecord>,
    private readonly dependencies: Dependencies,
  ) {
    this.#records = new Records(dependencies.store, FORMAT_VERSION, isCheckingIn);
  }

  /** Encrypts the data of those travellers who still need a certificate, and leaves out the rest. */
  lockPersonal(id: string, checks: TripCheck[], { label, people }: Personal): string | undefined {
    const needed = people.filter((person) => needsCertificate(checks, person.id));
    return needed.length ? this.vault.lock(keyOfTrip(id), { label, people: needed }) : undefined;
  }

  personalOf({ id, personal }: StoredTrip): Personal {
    return personal ? this.vault.unlock(keyOfTrip(id), personal) : { people: [] };
  }

  lockSecrets(id: string, secrets: Secrets): string {
    return this.vault.lock(keyOfTrip(id), secrets);
  }

  secretsOf({ id, secrets }: StoredTrip): Secrets {
    return this.vault.unlock(keyOfTrip(id), secrets);
  }

  /** The data of a trip's webhook event. */
  eventDataOf(trip: StoredTrip): TripState {
    return stateOf(trip, this.secretsOf(trip));
  }

  /** The ids that an idempotency key gives under each storage key. The first is the one for a new trip. */
  idsFor(idempotencyKey: string): string[] {
    return this.vault.digests('idempotency key', idempotencyKey);
  }

  async read(id: string): Promise<StoredTrip | undefined> {
    return asTrip((await this.#records.read(keyOfTrip(id)))?.record);
  }

  /** Gives the trip that has the id afterwards, which is another one if that was there first. */
  async add(trip: StoredTrip): Promise<StoredTrip> {
    let added = trip;
    await this.#records.create(keyOfTrip(trip.id), (stored) => (added = stored ?? trip));
    return added;
  }

  /**
   * Replaces a trip with what `next` makes of it, as `Records.change` does, with a new revision and its webhook event.
   * A party's verdicts come together, so this process makes them one after another instead of starting over for each.
   */
  change(id: string, next: Next): Promise<StoredTrip | undefined> {
    const previous = this.#changing.get(id);
    const turn = previous && Promise.race([previous, sleep(MAX_QUEUE_MS, undefined, { ref: false })]);
    const changing = Promise.resolve(turn).then(() => this.#change(id, next));
    const finished: Promise<unknown> = changing
      .catch(() => {})
      .then(() => this.#changing.get(id) === finished && this.#changing.delete(id));
    this.#changing.set(id, finished);
    return changing;
  }

  /**
   * Gives a trip's check the status that its booking has `reached`. A check that was rebooked away changes nothing.
   * Only an OK is final. Any other status is read again after the trip, so that an older one cannot replace a newer.
   */
  takeStatus(
    id: string,
    checkId: string,
    reached: Check,
    readAgain: () => Promise<Check | undefined>,
  ): Promise<StoredTrip | undefined> {
    return this.change(id, async (trip) => {
      const stored = trip.checks.find((check) => check.id === checkId);
      let check = stored && withStatusOf(stored, reached);
      if (!stored || !check || check === stored) return trip;
      if (!isFinal(check)) check = withStatusOf(stored, (await readAgain()) ?? reached);
      if (check === stored) return trip;
      const next = withTripCheck(trip, check);
      if (needsCertificate(next.checks, check.traveller)) return next;
      return { ...next, personal: this.lockPersonal(id, next.checks, this.personalOf(trip)) };
    });
  }

  async #change(id: string, next: Next): Promise<StoredTrip | undefined> {
    let before: StoredTrip | undefined;
    const key = keyOfTrip(id);
    const nextRecord = async (stored: StoredTrip | undefined): Promise<StoredTrip | undefined> => {
      before = asTrip(stored);
      if (!before) return stored;
      const changed = await next(before);
      if (!changed || changed === before) return changed;
      const webhooks = this.outbox.enqueueEvent(newEvent('trip.updated', this.dependencies.clock()), before.webhooks);
      return { ...changed, revision: before.revision + 1, webhooks };
    };
    const loaded = await this.#records.change(key, nextRecord, this.#records.lastWritten(key));
    if (!before || !loaded) return undefined;
    this.outbox.deliver(key, loaded, before);
    return loaded.record;
  }
}

/** A booking system chooses its own subjects, so a booking can be stored under a key that looks like a trip's. */
const asTrip = (record: StoredTrip | undefined): StoredTrip | undefined => (record?.checks ? record : undefined);
