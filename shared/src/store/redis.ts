import { randomInt } from 'node:crypto';
import type { ConnectionOptions } from 'node:tls';
import { crc32 } from 'node:zlib';
import { Cluster, type Redis } from 'ioredis';
import type { Logger } from 'pino';
import { InputError, messageOf } from '../errors.js';
import { Problem } from '../protocol/problem.js';
import type { Clock } from '../protocol/time.js';
import type { RedisConfig } from './config.js';
import { RedisConnection } from './redis-connection.js';
import { SCRIPTS, type SwapArguments } from './redis-scripts.js';
import { RedisSubscription } from './redis-subscription.js';
import { ReplicatedWrites } from './replicated-writes.js';
import type { Entry, Store, Subscriber, Write } from './store.js';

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
  tls?: ConnectionOptions;
  /** Hears when the connection is lost, and when it is back. */
  log?: Logger;
}

export class RedisStore implements Store {
  readonly #dueKeys: string[];
  readonly #connections: [RedisConnection, ...RedisConnection[]];
  readonly #redis: Redis | Cluster;
  readonly #replicated?: ReplicatedWrites;
  readonly #channel: string;
  readonly #subscriptions: RedisSubscription[] = [];
  #announces = false;

  private constructor(
    config: RedisConfig,
    private readonly options: Options,
  ) {
    const { tls = {}, log, waitForReplicas } = options;
    this.#channel = `${options.namespace}:writes`;
    this.#dueKeys = Array.from({ length: SHARDS }, (_, shard) => `${this.#prefix(shard)}due`);
    this.#connections = [new RedisConnection(config, tls, log)];
    this.#redis = this.#connections[0].client;
    if (waitForReplicas) {
      const forWrites = new RedisConnection(config, tls);
      this.#connections.push(forWrites);
      this.#replicated = new ReplicatedWrites(forWrites.client, waitForReplicas);
    }
    for (const { client } of this.#connections) {
      for (const [name, script] of Object.entries(SCRIPTS)) client.defineCommand(name, script);
    }
  }

  /** A Redis that is away is no reason not to start, as it may come. A database that it does not have is one. */
  static async open(config: RedisConfig, options: Options): Promise<RedisStore> {
    const store = new RedisStore(config, options);
    await Promise.all(store.#connections.map(({ opened }) => opened));
    const [{ lacksDatabase, fault }] = store.#connections;
    // A wrong password fails the choice of database too, but under another code.
    if (!lacksDatabase || !fault?.startsWith('ERR')) return store;
    await store.close();
    throw new InputError(`store: Redis has no database with the number in this URL (${fault})`);
  }

  async read(key: string): Promise<Entry | undefined> {
    const { entry, personal } = this.#keysOf(key);
    const [value, personalValue] = await this.#run((redis) => redis.mget(entry, personal));
    if (!value) return undefined;
    return personalValue ? { value, personal: personalValue } : { value };
  }

  async swap(key: string, expected: string | undefined, next: Write | undefined): Promise<boolean> {
    const now = this.options.clock();
    const withTtl = (part?: { value: string; expiresAt: number }): (string | number)[] =>
      part && part.expiresAt > now ? [part.value, Math.ceil(part.expiresAt - now)] : ['', ''];
    const live = next && next.expiresAt > now ? next : undefined;
    const { entry, personal, due } = this.#keysOf(key);
    const call: SwapArguments = [
      entry,
      personal,
      due,
      key,
      expected ?? '',
      ...withTtl(live),
      ...withTtl(live?.personal),
      live?.dueAt ?? '',
      this.#announces && expected !== undefined ? this.#channel : '',
    ];
    return (await this.#run((redis) => this.#replicated?.swap(call) ?? redis.swap(...call))) === 1;
  }

  async claimDue(until: number): Promise<string[]> {
    const now = this.options.clock();
    return (await this.#onEachShard((redis, due) => redis.claim(due, now, until, CLAIM_LIMIT_PER_SHARD))).flat();
  }

  async countDue(): Promise<number> {
    const counts = await this.#onEachShard((redis, due) => redis.zcard(due));
    return counts.reduce((sum, count) => sum + count);
  }

  async increment(key: string, windowMs: number): Promise<{ count: number; remainingMs: number }> {
    const counter = `${this.options.namespace}:tally:${key}`;
    const [count, remainingMs] = await this.#run((redis) => redis.increment(counter, windowMs));
    return { count, remainingMs };
  }

  announceWrites(): void {
    this.#announces = true;
  }

  subscribe(subscriber: Subscriber): void {
    const anyPrimary = (): Redis => {
      const primaries = this.#primaries();
      return primaries[randomInt(primaries.length)] as Redis;
    };
    this.#subscriptions.push(new RedisSubscription(anyPrimary, this.#channel, subscriber, this.options.log));
  }

  async requireWritable(): Promise<void> {
    await this.#onEachShard(async (redis, due) => {
      if (this.#connections.some(({ client }) => client.status !== 'ready')) throw new Error('it is not connected');
      // With XX nothing is stored, but a Redis that is full or read-only refuses it like any other write.
      await redis.set(`${due}:probe`, '', 'XX');
    });
  }

  /** Every entry's value, some perhaps twice. It walks through all of Redis's keys, so it is not for requests. */
  async *values(): AsyncGenerator<string> {
    const pattern = `${this.options.namespace}:{*}:entry:*`;
    for (const node of await this.#run(async () => this.#primaries())) {
      let cursor = '0';
      do {
        const [next, keys] = await this.#run(() => node.scan(cursor, 'MATCH', pattern, 'COUNT', 1000));
        const values = await this.#run((redis) => Promise.all(keys.map((key) => redis.get(key))));
        yield* values.filter((value) => value !== null);
        cursor = next;
      } while (cursor !== '0');
    }
  }

  /** What each primary answers to INFO. */
  info(): Promise<string[]> {
    return this.#run(() => Promise.all(this.#primaries().map((node) => node.info())));
  }

  async close(): Promise<void> {
    for (const subscription of this.#subscriptions) subscription.close();
    for (const { client } of this.#connections) client.disconnect();
  }

  #primaries(): Redis[] {
    if (this.#redis.status !== 'ready') throw new Error('it is not connected');
    return this.#redis instanceof Cluster ? this.#redis.nodes('master') : [this.#redis];
  }

  #prefix(shard: number): string {
    return `${this.options.namespace}:{${shard}}:`;
  }

  #keysOf(key: string): { entry: string; personal: string; due: string } {
    const prefix = this.#prefix(crc32(key) % SHARDS);
    return { entry: `${prefix}entry:${key}`, personal: `${prefix}personal:${key}`, due: `${prefix}due` };
  }

  #onEachShard<T>(command: (redis: Redis | Cluster, dueKey: string) => Promise<T>): Promise<T[]> {
    return this.#run((redis) => Promise.all(this.#dueKeys.map((due) => command(redis, due))));
  }

  async #run<T>(command: (redis: Redis | Cluster) => Promise<T>): Promise<T> {
    const [connection] = this.#connections;
    try {
      if (connection.lacksDatabase) throw new Error('it has no such database');
      connection.batchCommands();
      return await command(this.#redis);
    } catch (error) {
      // Only the message: the error itself carries the command's arguments.
      const cause = connection.fault ?? messageOf(error);
      const state = cause.includes('OOM ') ? 'full' : cause.includes('READONLY') ? 'read-only' : 'unavailable';
      throw new Problem('store-unavailable', `Redis is ${state}.`, cause);
    }
  }
}
