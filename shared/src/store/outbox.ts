import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Clock } from '../protocol/time.js';
import { describeError } from '../server/log.js';
import type { Loaded, PendingDelivery, Records, StoredRecord } from './records.js';

/** How long a delivery is left to the instance that began it. Longer than a call to a peer and a write together. */
const LEASE_MS = 6000;
const POLL_MS = 1000;
const BATCH_MS = 50;
const BUSY_MS = 50;
const MAX_PAUSE_MS = { peer: 60_000, webhook: 300_000 };
/** A recipient with this many calls under way is busy. The store hands out at most as many keys at once. */
const BUSY_CALLS = 128;

/** A webhook's name, or `undefined` for the peer that takes the record's `outbox`. */
type Recipient = string | undefined;

/** Hands one message to its recipient. Throws if the message must be sent again. */
type Send<T> = (message: string, record: T, key: string, webhook: Recipient) => Promise<void>;

/**
 * Delivers what records owe: at least once, in order, with growing pauses, for as long as the record lasts.
 * A message is written with the change that it reports, so any instance can finish what another began.
 * Each recipient has its own messages, lease and pauses, so one that is down delays no other.
 */
export class Outbox<T extends StoredRecord> {
  readonly #running = new Set<Promise<void>>();
  readonly #calls = new Map<Recipient, number>();
  /** The recipients whose latest call failed. */
  readonly #failing = new Set<Recipient>();
  readonly #stop = new AbortController();
  #batch?: Promise<void>;

  constructor(
    private readonly records: Records<T>,
    private readonly send: Send<T>,
    private readonly dependencies: { clock: Clock; log: Logger },
    private readonly webhooks: string[] = [],
  ) {}

  /** An outbox with `token` added. A new one is leased to this instance, which is to call `deliver` next. */
  enqueue(token: string, outbox?: PendingDelivery): PendingDelivery {
    return outbox ? { ...outbox, tokens: [...outbox.tokens, token] } : this.#leased([token]);
  }

  /** As `enqueue`, for every webhook. An event holds the whole state, so it replaces one that has not been taken. */
  enqueueEvent(event: string, pending: StoredRecord['webhooks']): StoredRecord['webhooks'] {
    if (!this.webhooks.length) return pending;
    const next = { ...pending };
    for (const name of this.webhooks) next[name] = { ...(next[name] ?? this.#leased([])), tokens: [event] };
    return next;
  }

  /** Starts the deliveries of a record that has just been written, except those that it owed `before` that. */
  deliver(key: string, loaded: Loaded<T>, before?: StoredRecord): void {
    for (const recipient of recipientsOf(loaded.record)) {
      if (!pendingFor(recipient, before)) this.#inBackground(this.#empty(key, loaded, recipient));
    }
  }

  /** Starts looking for deliveries that failed, or that an instance left behind. */
  start(): void {
    this.#inBackground(this.#poll());
  }

  async close(): Promise<void> {
    this.#stop.abort();
    while (this.#running.size) await Promise.all(this.#running);
  }

  async #poll(): Promise<void> {
    const { signal } = this.#stop;
    while (!signal.aborted) {
      if ([...this.#calls.keys()].some((recipient) => this.#isWorthWaitingFor(recipient))) {
        await sleep(BUSY_MS);
        continue;
      }
      // A store that is down shows in readiness and in every request's log line.
      const keys = await this.records.store.claimDue(this.dependencies.clock() + LEASE_MS).catch(() => []);
      await Promise.all(keys.map((key) => this.#inBackground(this.#resume(key))));
      if (!keys.length) await sleep(POLL_MS, undefined, { signal }).catch(() => {});
    }
  }

  /** Starts the record's deliveries that are due, and does not wait for them. */
  async #resume(key: string): Promise<void> {
    const loaded = await this.records.read(key);
    // The record has expired; erasing it takes its key off the list of due ones.
    if (!loaded) return void (await this.records.store.swap(key, undefined, undefined));
    const now = this.dependencies.clock();
    const starting: Recipient[] = [];
    let { record } = loaded;
    for (const recipient of recipientsOf(record)) {
      const pending = pendingFor(recipient, record);
      if (!pending || pending.dueAt > now) continue;
      // Only a recipient that hangs can be out of room, because the poll waits for any other.
      const hasRoom = this.#callsTo(recipient) < 2 * BUSY_CALLS;
      // The lease goes into the record. Otherwise any write to the record would make the key due again, a second
      // instance would deliver beside this one, and the peer could get the tokens out of order.
      const next = hasRoom ? { ...pending, dueAt: now + LEASE_MS } : this.#postponed(recipient, pending);
      record = withPending(record, recipient, next);
      if (hasRoom) starting.push(recipient);
    }
    const leased = record !== loaded.record && (await this.records.replace(key, loaded, record));
    if (leased) for (const recipient of starting) this.#inBackground(this.#empty(key, leased, recipient));
  }

  async #empty(key: string, loaded: Loaded<T>, recipient: Recipient): Promise<void> {
    const lease = pendingFor(recipient, loaded.record);
    const message = lease?.tokens[0];
    if (!message) return;
    const taken = await this.#trySending(message, loaded.record, key, recipient);
    await this.#nextBatch();
    let holdsLease = false;
    const update = (record?: T): T | undefined => {
      const pending = pendingFor(recipient, record);
      holdsLease = pending?.dueAt === lease.dueAt;
      if (!record || !pending || !holdsLease) return record;
      const rest = taken ? this.#without(message, pending) : this.#postponed(recipient, pending);
      return withPending(record, recipient, rest);
    };
    const next = await this.records.change(key, update, loaded);
    if (taken && holdsLease && next && !this.#stop.signal.aborted) await this.#empty(key, next, recipient);
  }

  async #trySending(message: string, record: T, key: string, recipient: Recipient): Promise<boolean> {
    this.#calls.set(recipient, this.#callsTo(recipient) + 1);
    try {
      await this.send(message, record, key, recipient);
      this.#failing.delete(recipient);
      return true;
    } catch (error) {
      this.#failing.add(recipient);
      const what = recipient ? 'a webhook event' : 'a verdict';
      this.dependencies.log.warn(describeError(error), `${what} was not taken and will be sent again`);
      return false;
    } finally {
      this.#calls.set(recipient, this.#callsTo(recipient) - 1);
    }
  }

  /** A backlog goes out as fast as a busy recipient takes it. Waiting for one that hangs would hold up the others. */
  #isWorthWaitingFor(recipient: Recipient): boolean {
    return this.#callsTo(recipient) >= BUSY_CALLS && !(this.webhooks.length && this.#failing.has(recipient));
  }

  /** No request waits for a delivery's outcome to be stored, and storing several at once is cheaper. */
  #nextBatch(): Promise<void> {
    this.#batch ??= sleep(BATCH_MS).then(() => {
      this.#batch = undefined;
    });
    return this.#batch;
  }

  #callsTo(recipient: Recipient): number {
    return this.#calls.get(recipient) ?? 0;
  }

  #leased(tokens: string[]): PendingDelivery {
    return { tokens, dueAt: this.dependencies.clock() + LEASE_MS, failures: 0 };
  }

  /** The message is no longer the first if a newer one replaced it while it was being sent. */
  #without(message: string, { tokens }: PendingDelivery): PendingDelivery | undefined {
    const rest = tokens[0] === message ? tokens.slice(1) : tokens;
    return rest.length ? this.#leased(rest) : undefined;
  }

  #postponed(recipient: Recipient, { tokens, failures }: PendingDelivery): PendingDelivery {
    const longest = MAX_PAUSE_MS[recipient ? 'webhook' : 'peer'];
    const pause = Math.min(500 * 2 ** failures, longest) * (0.75 + Math.random() / 4);
    return { tokens, dueAt: this.dependencies.clock() + Math.round(pause), failures: failures + 1 };
  }

  #inBackground(work: Promise<void>): Promise<void> {
    const running: Promise<void> = work
      .catch((error: unknown) => this.dependencies.log.warn(describeError(error), 'a delivery was interrupted'))
      .finally(() => this.#running.delete(running));
    this.#running.add(running);
    return running;
  }
}

function recipientsOf({ outbox, webhooks }: StoredRecord): Recipient[] {
  const names = webhooks ? Object.keys(webhooks) : [];
  return outbox ? [undefined, ...names] : names;
}

const pendingFor = (recipient: Recipient, record: StoredRecord | undefined): PendingDelivery | undefined =>
  recipient ? record?.webhooks?.[recipient] : record?.outbox;

function withPending<T extends StoredRecord>(record: T, recipient: Recipient, pending: PendingDelivery | undefined): T {
  if (!recipient) return { ...record, outbox: pending };
  const { [recipient]: _, ...webhooks } = record.webhooks ?? {};
  if (pending) webhooks[recipient] = pending;
  return { ...record, webhooks: Object.keys(webhooks).length ? webhooks : undefined };
}
