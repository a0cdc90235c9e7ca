import { Problem } from '../protocol/problem.js';
import { Recent } from '../recent.js';
import type { Store } from './store.js';

/** What a peer has yet to take. */
export interface PendingDelivery {
  /** The messages, oldest first. Each holds a result token, or is a webhook event. */
  tokens: string[];
  dueAt: number;
  failures: number;
}

/** What the store needs to know of a record. Times are milliseconds. */
export interface StoredRecord {
  keepUntil: number;
  /** The store erases this part at `personalUntil`. */
  personal?: string;
  personalUntil?: number;
  outbox?: PendingDelivery;
  /** The event that each webhook receiver has yet to take, by the receiver's name. */
  webhooks?: Record<string, PendingDelivery>;
}

/** A record with the stored text that it was read from. A later write succeeds only if that text is unchanged. */
export interface Loaded<T> {
  record: T;
  value: string;
}

const MAX_TRIES = 25;

function dueAtOf({ outbox, webhooks }: StoredRecord): number | undefined {
  if (!webhooks) return outbox?.dueAt;
  return Math.min(outbox?.dueAt ?? Number.POSITIVE_INFINITY, ...Object.values(webhooks).map(({ dueAt }) => dueAt));
}

/** Typed, versioned records on a store. Every change is one compare-and-swap, so none is lost or made twice. */
export class Records<T extends StoredRecord> {
  readonly #lastWritten = new Recent<Loaded<T>>();

  constructor(
    readonly store: Store,
    private readonly version: number,
    /** Picks the records that will probably be changed again soon. See `lastWritten`. */
    private readonly isInProgress: (record: T) => boolean = () => false,
  ) {}

  /** What this process has just written, which saves `change` a read. Another process may have changed it since. */
  lastWritten(key: string): Loaded<T> | undefined {
    return this.#lastWritten.get(key);
  }

  async read(key: string): Promise<Loaded<T> | undefined> {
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

  /** Writes `record` unless the key has changed since `loaded` was read. */
  async replace(key: string, loaded: Loaded<T> | undefined, record: T): Promise<Loaded<T> | undefined> {
    const { personal, personalUntil = 0, keepUntil } = record;
    const value = JSON.stringify({
      version: this.version,
      record: personal ? { ...record, personal: undefined } : record,
    });
    this.#lastWritten.delete(key);
    const swapped = await this.store.swap(key, loaded?.value, {
      value,
      expiresAt: keepUntil,
      personal: personal ? { value: personal, expiresAt: personalUntil } : undefined,
      dueAt: dueAtOf(record),
    });
    if (!swapped) return undefined;
    const written = { record, value };
    if (this.isInProgress(record)) this.#lastWritten.set(key, written);
    return written;
  }

  /** As `change`, for a key that is most likely free: it writes at once, and reads only if that fails. */
  async create(key: string, next: (record: T | undefined) => T): Promise<void> {
    if (!(await this.replace(key, undefined, next(undefined)))) await this.change(key, next);
  }

  /**
   * Replaces a record with what `next` makes of it, and starts over if somebody else was faster.
   * `next` leaves the record alone by returning it, and erases it by returning `undefined`.
   * `known` saves the first read, and is `null` if the key is probably free. It may be out of date:
   * what `next` makes of it counts only once a write or a read has confirmed it.
   */
  async change(
    key: string,
    next: (record: T | undefined) => T | undefined | Promise<T | undefined>,
    known?: Loaded<T> | null,
  ): Promise<Loaded<T> | undefined> {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const isGuess = tries === 0 && known !== undefined;
      const loaded = isGuess ? (known ?? undefined) : await this.read(key);
      const isOutdated = async (): Promise<boolean> => isGuess && (await this.store.read(key))?.value !== known?.value;
      let record: T | undefined;
      try {
        record = await next(loaded?.record);
      } catch (error) {
        if (await isOutdated()) continue;
        throw error;
      }
      if (record === loaded?.record) {
        if (!(await isOutdated())) return loaded;
      } else if (record) {
        const written = await this.replace(key, loaded, record);
        if (written) return written;
      } else {
        this.#lastWritten.delete(key);
        if (await this.store.swap(key, loaded?.value, undefined)) return undefined;
      }
    }
    throw new Problem('overloaded', 'Too many requests are changing the same record.');
  }
}
