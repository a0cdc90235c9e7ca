import { Problem } from '../protocol/problem.js';
import type { Store } from './store.js';

/** Result tokens that a peer has yet to take, oldest first. */
export interface PendingDelivery {
  tokens: string[];
  dueAt: number;
  failures: number;
}

/** What the store needs to know of a record. Times are milliseconds. */
export interface StoredRecord {
  keepUntil: number;
  /** Gone after `personalUntil`. */
  personal?: string;
  personalUntil?: number;
  outbox?: PendingDelivery;
}

/** A record as it was read, which a later write is conditional on. */
export interface Held<T> {
  record: T;
  value: string;
}

const MAX_TRIES = 25;

/** Typed, versioned records on a store. Every change is one compare-and-swap, so none is lost or made twice. */
export class Records<T extends StoredRecord> {
  constructor(
    readonly store: Store,
    private readonly version: number,
  ) {}

  async read(key: string): Promise<Held<T> | undefined> {
    const entry = await this.store.read(key);
    if (!entry) return undefined;
    const { version, record } = JSON.parse(entry.value) as { version: number; record: T };
    if (version !== this.version) {
      const cause = `a record has format version ${version}; this release reads ${this.version}`;
      throw new Problem('store-unavailable', 'The record was written by another release.', cause);
    }
    record.personal = entry.personal;
    return { record, value: entry.value };
  }

  /** Writes `record` unless the key has changed since `held` was read. */
  async replace(key: string, held: Held<T> | undefined, record: T): Promise<Held<T> | undefined> {
    const { personal, personalUntil = 0, keepUntil, outbox } = record;
    const value = JSON.stringify({ version: this.version, record: { ...record, personal: undefined } });
    const swapped = await this.store.swap(key, held?.value, {
      value,
      expiresAt: keepUntil,
      personal: personal ? { value: personal, expiresAt: personalUntil } : undefined,
      dueAt: outbox?.dueAt,
    });
    return swapped ? { record, value } : undefined;
  }

  /** As `change`, for a key that is most likely free: it writes at once, and reads only if that fails. */
  async create(key: string, next: (record: T | undefined) => T): Promise<void> {
    if (!(await this.replace(key, undefined, next(undefined)))) await this.change(key, next);
  }

  /**
   * Replaces a record with what `next` makes of it, and starts over if somebody else was faster.
   * `next` leaves the record alone by returning it, and erases it by returning `undefined`.
   */
  async change(
    key: string,
    next: (record: T | undefined) => T | undefined | Promise<T | undefined>,
    known?: Held<T>,
  ): Promise<Held<T> | undefined> {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const held = (tries === 0 && known) || (await this.read(key));
      const record = await next(held?.record);
      if (record === held?.record) return held;
      if (record) {
        const written = await this.replace(key, held, record);
        if (written) return written;
      } else if (await this.store.swap(key, held?.value, undefined)) return undefined;
    }
    throw new Problem('overloaded', 'Too many requests are changing the same record.');
  }
}
