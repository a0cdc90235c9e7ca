import { Cluster, Command, type Redis } from 'ioredis';
import { TIMEOUT_MS } from './redis-connection.js';
import type { SwapArguments } from './redis-scripts.js';

const WAIT_MS = TIMEOUT_MS - 500;

interface PendingWrite {
  call: SwapArguments;
  resolve(reply: unknown): void;
  reject(error: unknown): void;
}

/**
 * Writes that are answered only once enough replicas have them. WAIT blocks its connection, so `redis` is used for
 * nothing else, and the writes that arrive during one WAIT share the next instead of queueing for one each.
 */
export class ReplicatedWrites {
  /** By node. A node is listed while a batch is under way on its connection. */
  readonly #waiting = new Map<string, PendingWrite[]>();

  constructor(
    private readonly redis: Redis | Cluster,
    private readonly replicas: number,
  ) {}

  swap(call: SwapArguments): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const node = this.#nodeOf(call[0]);
      const waiting = this.#waiting.get(node);
      if (waiting) waiting.push({ call, resolve, reject });
      else void this.#drain(node, [{ call, resolve, reject }]);
    });
  }

  async #drain(node: string, waiting: PendingWrite[]): Promise<void> {
    this.#waiting.set(node, waiting);
    while (waiting.length) {
      const batch = waiting.splice(0);
      await this.#send(batch).catch((error: unknown) => {
        for (const { reject } of batch) reject(error);
      });
    }
    this.#waiting.delete(node);
  }

  /** WAIT speaks for the writes of its own connection; a pipeline keeps them all on one, in a Cluster too. */
  async #send(batch: PendingWrite[]): Promise<void> {
    const pipeline = this.redis.pipeline();
    for (const { call } of batch) pipeline.swap(...call);
    const replies = (await pipeline.wait(this.replicas, WAIT_MS).exec()) ?? [];
    const [waitError, reached] = replies.pop() ?? [];
    const shortfall =
      Number(reached) >= this.replicas
        ? undefined
        : new Error(`the write reached ${reached} of ${this.replicas} replicas`);
    for (const [index, { resolve, reject }] of batch.entries()) {
      const [error, reply] = replies[index] ?? [];
      const failure = error ?? waitError ?? shortfall;
      if (failure) reject(failure);
      else resolve(reply);
    }
  }

  #nodeOf(key: string): string {
    if (!(this.redis instanceof Cluster)) return '';
    return this.redis.slots[Number(new Command('get', [key]).getSlot())]?.[0] ?? '';
  }
}
