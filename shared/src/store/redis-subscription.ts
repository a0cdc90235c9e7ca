import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { messageOf } from '../errors.js';
import type { Subscriber } from './store.js';

const RETRY_MS = 500;
/** A connection that only listens would never notice that its host has vanished. */
const PING_MS = 5000;

/**
 * Listens to a channel on a connection of its own, and makes a new one whenever that is lost.
 * A Cluster passes every message to all its nodes, so any node will do.
 */
export class RedisSubscription {
  #connection?: Redis;
  #isClosed = false;
  #hasWarned = false;

  constructor(
    /** Gives a client to copy the address from. It throws while there is none. */
    private readonly pickNode: () => Redis,
    private readonly channel: string,
    private readonly subscriber: Subscriber,
    private readonly log?: Logger,
  ) {
    void this.#keepListening();
  }

  close(): void {
    this.#isClosed = true;
    this.#connection?.disconnect();
  }

  async #keepListening(): Promise<void> {
    while (!this.#isClosed) {
      await this.#listen().catch((error: unknown) => this.#warnIfRefused(messageOf(error)));
      this.#connection?.disconnect();
      await sleep(RETRY_MS, undefined, { ref: false });
    }
  }

  /** Settles when the connection ends. */
  async #listen(): Promise<void> {
    // The client's own way of connecting again would not say when messages can have been missed.
    const connection = this.pickNode().duplicate({ lazyConnect: true, retryStrategy: null, reconnectOnError: null });
    this.#connection = connection;
    connection.on('error', () => {}).on('message', (_channel, key) => this.subscriber.onWrite(key));
    const ended = new Promise((resolve) => connection.once('end', resolve));
    await connection.connect();
    await connection.subscribe(this.channel);
    this.subscriber.onGap();
    const pinging = setInterval(() => connection.ping().catch(() => connection.disconnect()), PING_MS).unref();
    await ended;
    clearInterval(pinging);
  }

  /** That Redis is away is logged by the store's own connection. */
  #warnIfRefused(cause: string): void {
    if (this.#hasWarned || !/^(NOPERM|ERR)/.test(cause)) return;
    this.#hasWarned = true;
    this.log?.warn({ cause }, `Redis refuses the channel ${this.channel}, so open pages hear of verdicts late`);
  }
}
