import { Problem } from '../protocol/problem.js';
import type { Clock } from '../protocol/time.js';
import { DueQueue } from './due-queue.js';
import type { Entry, Store, Subscriber, Write } from './store.js';

const SWEEP_MS = 10_000;
const CLAIM_LIMIT = 128;

/** For a single process. When full it refuses new keys: a live booking is never evicted. */
export class MemoryStore implements Store {
  readonly #entries = new Map<string, Write>();
  readonly #due = new DueQueue();
  readonly #counters = new Map<string, { count: number; expiresAt: number }>();
  readonly #sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();
  readonly #subscribers: Subscriber[] = [];
  #sweptAt = 0;

  constructor(
    private readonly capacity: number,
    private readonly clock: Clock,
  ) {}

  async read(key: string): Promise<Entry | undefined> {
    const entry = this.#live(key);
    if (!entry) return undefined;
    const { value, personal } = entry;
    return personal && personal.expiresAt > this.clock() ? { value, personal: personal.value } : { value };
  }

  async swap(key: string, expected: string | undefined, next: Write | undefined): Promise<boolean> {
    if (this.#live(key)?.value !== expected) return false;
    if (next && !this.#entries.has(key)) this.#requireRoom();

    if (next) this.#entries.set(key, next);
    else this.#entries.delete(key);
    if (next?.dueAt === undefined) this.#due.delete(key);
    else this.#due.set(key, next.dueAt);
    if (expected !== undefined) for (const subscriber of this.#subscribers) subscriber.onWrite(key);
    return true;
  }

  async claimDue(until: number): Promise<string[]> {
    const keys = this.#due.take(this.clock(), CLAIM_LIMIT);
    for (const key of keys) this.#due.set(key, until);
    return keys;
  }

  async countDue(): Promise<number> {
    return this.#due.size;
  }

  async increment(key: string, windowMs: number): Promise<{ count: number; remainingMs: number }> {
    const now = this.clock();
    const open = this.#counters.get(key);
    const window = open && open.expiresAt > now ? open : { count: 0, expiresAt: now + windowMs };
    this.#counters.set(key, window);
    return { count: ++window.count, remainingMs: window.expiresAt - now };
  }

  /** There is no other instance to tell. */
  announceWrites(): void {}

  subscribe(subscriber: Subscriber): void {
    this.#subscribers.push(subscriber);
  }

  /** A full memory store stays ready, because no other instance could finish the check-ins that it holds. */
  async requireWritable(): Promise<void> {}

  async close(): Promise<void> {
    clearInterval(this.#sweeper);
  }

  #live(key: string): Write | undefined {
    const entry = this.#entries.get(key);
    return entry && entry.expiresAt > this.clock() ? entry : undefined;
  }

  #requireRoom(): void {
    // At most one extra sweep a second, or a full store would spend its time sweeping.
    if (this.#entries.size >= this.capacity && this.clock() - this.#sweptAt >= 1000) this.#sweep();
    if (this.#entries.size >= this.capacity) throw new Problem('store-full', 'The memory store is full (maxRecords).');
  }

  #sweep(): void {
    const now = this.clock();
    this.#sweptAt = now;
    for (const [key, entry] of this.#entries) {
      if (entry.expiresAt <= now) {
        this.#entries.delete(key);
        this.#due.delete(key);
      } else if (entry.personal && entry.personal.expiresAt <= now) entry.personal = undefined;
    }
    for (const [key, { expiresAt }] of this.#counters) if (expiresAt <= now) this.#counters.delete(key);
  }
}
