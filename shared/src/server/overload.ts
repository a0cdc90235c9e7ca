import type { EventEmitter } from 'node:events';
import { Problem } from '../protocol/problem.js';
import { STREAM_OPENED } from './event-stream.js';

/** The longest that admitted work should keep a request waiting. */
const MAX_WAIT_MS = 150;
/** A slow iteration or a slow task with fewer requests than this behind it is not yet an overload. */
const MIN_QUEUE = 32;
/** A burst is worth queueing. Once that has not been enough, a long queue only makes everybody wait. */
const MAX_UNANSWERED = { inBurst: 200, inOverload: 64 };
const OVERLOAD_LASTS_MS = 1000;
/** A request takes one iteration each to arrive, to read the store and to write it. One more is allowed. */
const ITERATIONS_PER_REQUEST = 4;

const overloaded = (): Problem => new Problem('overloaded', 'The server is overloaded. Try again shortly.');

/** One iteration of the event loop, and the requests that arrived in it. */
interface Iteration {
  began: number;
  arrived: number;
  unanswered: number;
}

/**
 * Requests queue up unseen while the event loop is busy, and each iteration then reads all of them.
 * Refusing those that an iteration reaches late keeps iterations short, and with them the wait of everyone admitted.
 * With Redis most of a request's work falls in the next iterations, so the unanswered ones are limited too.
 */
export class EventLoopBudget {
  #current?: Iteration;
  /** A request that outlasts these waits for a peer or a slow client, not for the loop. */
  readonly #latest: Iteration[] = [];
  #refusedAt = Number.NEGATIVE_INFINITY;

  /** Refusing a request that `finishes` a check-in would waste the work done so far, so others give way first. */
  refusal(response: EventEmitter, finishes = false): Problem | undefined {
    const now = performance.now();
    const iteration = this.#current ?? this.#beginIteration(now);
    const isLate = ++iteration.arrived > MIN_QUEUE && now - iteration.began > MAX_WAIT_MS;
    const limit = MAX_UNANSWERED[!finishes && now - this.#refusedAt < OVERLOAD_LASTS_MS ? 'inOverload' : 'inBurst'];
    if (isLate || this.#latest.reduce((sum, { unanswered }) => sum + unanswered, 0) >= limit) {
      this.#refusedAt = now;
      return overloaded();
    }
    iteration.unanswered++;
    const answered = (): void => {
      response.off('close', answered);
      iteration.unanswered--;
    };
    response.on('close', answered).on(STREAM_OPENED, answered);
    return undefined;
  }

  #beginIteration(began: number): Iteration {
    this.#current = { began, arrived: 0, unanswered: 0 };
    if (this.#latest.push(this.#current) > ITERATIONS_PER_REQUEST) this.#latest.shift();
    setImmediate(() => {
      this.#current = undefined;
    });
    return this.#current;
  }
}

/** Limits the work that queues on the thread pool, which `EventLoopBudget` cannot see. */
export class PoolBudget {
  /** Oldest first. */
  readonly #waiting = new Set<{ since: number }>();

  async run<T>(task: () => T | Promise<T>): Promise<T> {
    const [oldest] = this.#waiting;
    const ticket = { since: performance.now() };
    if (oldest && this.#waiting.size > MIN_QUEUE && ticket.since - oldest.since > MAX_WAIT_MS) throw overloaded();
    this.#waiting.add(ticket);
    try {
      return await task();
    } finally {
      this.#waiting.delete(ticket);
    }
  }
}
