import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Clock } from '../protocol/time.js';
import { describeError } from '../server/log.js';
import type { Loaded, PendingDelivery, Records, StoredRecord } from './records.js';

/** How long a delivery is left to the instance that began it. Longer than a call to a peer and a write together. */
const LEASE_MS = 6000;
const POLL_MS = 1000;
const MAX_PAUSE_MS = 60_000;

/** Hands one token to the peer. Throws if the token must be sent again. */
type Send<T> = (token: string, record: T, key: string) => Promise<void>;

/**
 * Empties records' outboxes: at least once, in order, with growing pauses, for as long as the record lasts.
 * An outbox is written with the verdict itself, so any instance can finish what another began.
 */
export class Outbox<T extends StoredRecord> {
  readonly #running = new Set<Promise<void>>();
  readonly #stop = new AbortController();

  constructor(
    private readonly records: Records<T>,
    private readonly send: Send<T>,
    private readonly dependencies: { clock: Clock; log: Logger },
  ) {}

  /** An outbox with `token` added. A new one is leased to this instance, which is to call `deliver` next. */
  enqueue(token: string, outbox?: PendingDelivery): PendingDelivery {
    return outbox ? { ...outbox, tokens: [...outbox.tokens, token] } : this.#leased([token]);
  }

  deliver(key: string, loaded: Loaded<T>): void {
    if (loaded.record.outbox) this.#inBackground(this.#empty(key, loaded));
  }

  /** Starts looking for deliveries that failed, or that an instance left behind. */
  start(): void {
    this.#inBackground(this.#poll());
  }

  async close(): Promise<void> {
    this.#stop.abort();
    await Promise.all(this.#running);
  }

  async #poll(): Promise<void> {
    const { signal } = this.#stop;
    while (!signal.aborted) {
      // A store that is down shows in readiness and in every request's log line.
      const keys = await this.records.store.claimDue(this.dependencies.clock() + LEASE_MS).catch(() => []);
      await Promise.all(keys.map((key) => this.#inBackground(this.#resume(key))));
      if (!keys.length) await sleep(POLL_MS, undefined, { signal }).catch(() => {});
    }
  }

  async #resume(key: string): Promise<void> {
    const loaded = await this.records.read(key);
    // The record has expired; erasing it takes its key off the list of due ones.
    if (!loaded) return void (await this.records.store.swap(key, undefined, undefined));
    const { record } = loaded;
    const now = this.dependencies.clock();
    if (!record.outbox || record.outbox.dueAt > now) return;
    // The lease goes into the record. Otherwise any write to the record would make the key due again, a second
    // instance would deliver beside this one, and the peer could get the tokens out of order.
    const outbox = { ...record.outbox, dueAt: now + LEASE_MS };
    const leased = await this.records.replace(key, loaded, { ...record, outbox });
    if (leased) await this.#empty(key, leased);
  }

  async #empty(key: string, loaded: Loaded<T>): Promise<void> {
    const token = loaded.record.outbox?.tokens[0];
    if (!token) return;
    const taken = await this.#trySending(token, loaded.record, key);
    let holdsLease = false;
    const update = (record?: T): T | undefined => {
      const outbox = record?.outbox;
      holdsLease = outbox?.tokens[0] === token && outbox.dueAt === loaded.record.outbox?.dueAt;
      if (!record || !outbox || !holdsLease) return record;
      return { ...record, outbox: taken ? this.#withoutFirst(outbox) : this.#postponed(outbox) };
    };
    const next = await this.records.change(key, update, loaded);
    if (taken && holdsLease && next && !this.#stop.signal.aborted) await this.#empty(key, next);
  }

  async #trySending(token: string, record: T, key: string): Promise<boolean> {
    try {
      await this.send(token, record, key);
      return true;
    } catch (error) {
      this.dependencies.log.warn(describeError(error), 'a verdict was not taken and will be sent again');
      return false;
    }
  }

  #leased(tokens: string[]): PendingDelivery {
    return { tokens, dueAt: this.dependencies.clock() + LEASE_MS, failures: 0 };
  }

  #withoutFirst({ tokens }: PendingDelivery): PendingDelivery | undefined {
    return tokens.length > 1 ? this.#leased(tokens.slice(1)) : undefined;
  }

  #postponed({ tokens, failures }: PendingDelivery): PendingDelivery {
    const pause = Math.min(500 * 2 ** failures, MAX_PAUSE_MS) * (0.75 + Math.random() / 4);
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
