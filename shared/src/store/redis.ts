import { crc32 } from 'node:zlib';
import type { Cluster, Redis } from 'ioredis';
import { messageOf } from '../errors.js';
import { Problem } from '../protocol/problem.js';
import type { Clock } from '../protocol/time.js';
import { TIMEOUT_MS } from './redis-connection.js';
import { SCRIPTS } from './redis-scripts.js';
import type { Entry, Store, Write } from './store.js';

/**
 * A script may touch only keys of one Cluster slot, and an entry changes together with the list of due keys.
 * So there are several such lists, each in a slot with its share of the entries. Part of the stored format.
 */
const SHARDS = 16;
const CLAIM_LIMIT_PER_SHARD = 8;

interface Options {
  /** Keeps apart the servers that share a Redis. */
  namespace: string;
  waitForReplicas: number;
  clock: Clock;
}

export class RedisStore implements Store {
  readonly #dueKeys: string[];
  #connectionError?: string;

  constructor(
    private readonly redis: Redis | Cluster,
    private readonly options: Options,
  ) {
    this.#dueKeys = Array.from({ length: SHARDS }, (_, shard) => `${this.#prefix(shard)}due`);
    for (const [name, script] of Object.entries(SCRIPTS)) redis.defineCommand(name, script);
    redis.on('error', (error: Error) => {
      this.#connectionError = error.message;
    });
    redis.on('ready', () => {
      this.#connectionError = undefined;
    });
  }

  async read(key: string): Promise<Entry | undefined> {
    const { entry, personal } = this.#keysOf(key);
    const [value, personalValue] = await this.#answer(this.redis.mget(entry, personal));
    if (!value) return undefined;
    return personalValue ? { value, personal: personalValue } : { value };
  }

  async swap(key: string, expected: string | undefined, next: Write | undefined): Promise<boolean> {
    const now = this.options.clock();
    const withTtl = (part?: { value: string; expiresAt: number }): (string | number)[] =>
      part && part.expiresAt > now ? [part.value, Math.ceil(part.expiresAt - now)] : ['', ''];
    const live = next && next.expiresAt > now ? next : undefined;
    const { entry, personal, due } = this.#keysOf(key);
    const call = [
      entry,
      personal,
      due,
      key,
      expected ?? '',
      ...withTtl(live),
      ...withTtl(live?.personal),
      live?.dueAt ?? '',
    ];
    return (
      (await this.#answer(this.options.waitForReplicas ? this.#swapAndWait(call) : this.redis.swap(...call))) === 1
    );
  }

  async claimDue(until: number): Promise<string[]> {
    const now = this.options.clock();
    const claims = this.#dueKeys.map((due) => this.redis.claim(due, now, until, CLAIM_LIMIT_PER_SHARD));
    return (await this.#answer(Promise.all(claims))).flat();
  }

  async countDue(): Promise<number> {
    const counts = await this.#answer(Promise.all(this.#dueKeys.map((due) => this.redis.zcard(due))));
    return counts.reduce((sum, count) => sum + count);
  }

  async tally(key: string, windowMs: number): Promise<{ count: number; remainingMs: number }> {
    const [count, remainingMs] = await this.#answer(
      this.redis.tally(`${this.options.namespace}:tally:${key}`, windowMs),
    );
    return { count, remainingMs };
  }

  async close(): Promise<void> {
    this.redis.disconnect();
  }

  /** WAIT speaks for the writes of its own connection; a pipeline keeps both on one, in a Cluster too. */
  async #swapAndWait(call: (string | number)[]): Promise<unknown> {
    const wanted = this.options.waitForReplicas;
    const replies = await this.redis
      .pipeline()
      .swap(...call)
      .wait(wanted, TIMEOUT_MS - 500)
      .exec();
    const [swapped, reached] = (replies ?? []).map(([error, reply]) => {
      if (error) throw error;
      return reply;
    });
    if (Number(reached) >= wanted) return swapped;
    throw new Error(`the write reached ${reached} of ${wanted} replicas`);
  }

  #prefix(shard: number): string {
    return `${this.options.namespace}:{${shard}}:`;
  }

  #keysOf(key: string): { entry: string; personal: string; due: string } {
    const prefix = this.#prefix(crc32(key) % SHARDS);
    return { entry: `${prefix}entry:${key}`, personal: `${prefix}personal:${key}`, due: `${prefix}due` };
  }

  async #answer<T>(command: Promise<T>): Promise<T> {
    try {
      return await command;
    } catch (error) {
      // Only the message: the error itself carries the command's arguments.
      throw new Problem('store-unavailable', 'Redis is unavailable.', this.#connectionError ?? messageOf(error));
    }
  }
}
