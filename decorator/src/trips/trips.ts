import { setImmediate as nextIteration, setTimeout as sleep } from 'node:timers/promises';
import type { TripState } from '#shared/protocol/trip-api';
import type { Dependencies } from '#shared/server/dependencies';
import type { Outbox } from '#shared/store/outbox';
import { Records, type StoredRecord } from '#shared/store/records';
import { FORMAT_VERSION } from '../bookings/booking.js';
import type { Check } from '../bookings/check.js';
import type { Vault } from '../bookings/vault.js';
import { newEvent } from '../webhooks.js';
import { Batches } from './batches.js';
import {
  isFinal,
  needsCertificate,
  type Personal,
  type Secrets,
  type StoredTrip,
  stateOf,
  type TripCheck,
  withStatusOf,
} from './trip.js';

/** A change does not wait longer than this for the one before it, so that a store that hangs builds no long queue. */
const MAX_QUEUE_MS = 1000;
/** A party's verdicts come close together. Those within this time share one write of the trip, and one event. */
const COLLECT_MS = 20;

/** What a check's booking has reached. */
interface Report {
  checkId: string;
  reached: Check;
  readAgain: () => Promise<Check | undefined>;
}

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
  /** A page begins several checks at once, and each of those requests needs the trip. */
  readonly #reads = new Batches<void, StoredTrip | undefined>(
    (_id, work) => nextIteration().then(work),
    async (id) => asTrip((await this.#records.read(keyOfTrip(id)))?.record),
  );
  readonly #reports = new Batches<Report, StoredTrip | undefined>(
    (id, work) => sleep(COLLECT_MS).then(() => this.#inTurn(id, work)),
    (id, reports) => this.#change(id, (trip) => this.#withReports(trip, reports)),
  );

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

  read(id: string): Promise<StoredTrip | undefined> {
    return this.#reads.add(id);
  }

  /** Gives the trip that has the id afterwards, which is another one if that was there first. */
  async add(trip: StoredTrip): Promise<StoredTrip> {
    let added = trip;
    await this.#records.create(keyOfTrip(trip.id), (stored) => (added = stored ?? trip));
    return added;
  }

  /** Replaces a trip with what `next` makes of it, as `Records.change` does, with a new revision and its webhook event. */
  change(id: string, next: Next): Promise<StoredTrip | undefined> {
    return this.#inTurn(id, () => this.#change(id, next));
  }

  /** Gives a trip's check the status that its booking has `reached`. A check that was rebooked away changes nothing. */
  async takeStatus(id: string, checkId: string, reached: Check, readAgain: Report['readAgain']): Promise<void> {
    await this.#reports.add(id, { checkId, reached, readAgain });
  }

  async #withReports(trip: StoredTrip, reports: Report[]): Promise<StoredTrip> {
    const checks = await Promise.all(trip.checks.map((check) => withLatestStatus(check, reports)));
    const changed = checks.filter((check, at) => check !== trip.checks[at]);
    if (!changed.length) return trip;
    if (changed.every(({ traveller }) => needsCertificate(checks, traveller))) return { ...trip, checks };
    return { ...trip, checks, personal: this.lockPersonal(trip.id, checks, this.personalOf(trip)) };
  }

  /** This process makes a trip's changes one after another, because those that collide have to start over. */
  #inTurn<Result>(id: string, work: () => Promise<Result>): Promise<Result> {
    const previous = this.#changing.get(id);
    const turn = previous && Promise.race([previous, sleep(MAX_QUEUE_MS, undefined, { ref: false })]);
    const changing = Promise.resolve(turn).then(work);
    const finished: Promise<unknown> = changing
      .catch(() => {})
      .then(() => this.#changing.get(id) === finished && this.#changing.delete(id));
    this.#changing.set(id, finished);
    return changing;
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

/** Only an OK is final. Any other status is read again after the trip, so that an older one cannot replace a newer. */
async function withLatestStatus(check: TripCheck, reports: Report[]): Promise<TripCheck> {
  const news = reports.flatMap(({ checkId, reached, readAgain }) => {
    const reported = checkId === check.id ? withStatusOf(check, reached) : check;
    return reported === check ? [] : [{ reported, readAgain }];
  });
  const latest = news.find(({ reported }) => isFinal(reported)) ?? news.at(-1);
  if (!latest || isFinal(latest.reported)) return latest?.reported ?? check;
  const current = await latest.readAgain();
  return current ? withStatusOf(check, current) : latest.reported;
}

/** A booking system chooses its own subjects, so a booking can be stored under a key that looks like a trip's. */
const asTrip = (record: StoredTrip | undefined): StoredTrip | undefined => (record?.checks ? record : undefined);
