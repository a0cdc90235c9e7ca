import { Problem } from '../protocol/problem.js';

/** The longest that admitted work should keep a request waiting. */
const PATIENCE_MS = 150;
/** A slow turn or a slow task with fewer requests than this behind it is a hiccup, not a queue. */
const MIN_QUEUE = 32;

const overloaded = (): Problem => new Problem('overloaded', 'The server is overloaded. Try again shortly.');

/**
 * Requests queue up unseen while the event loop is busy, and each turn then reads all of them.
 * Refusing those that a turn reaches late keeps turns short, and with them the wait of everyone admitted.
 */
export class TurnBudget {
  #admitted = 0;
  #turnBegan = 0;

  refusal(): Problem | undefined {
    if (this.#admitted++ === 0) {
      this.#turnBegan = performance.now();
      setImmediate(() => {
        this.#admitted = 0;
      });
    }
    return this.#admitted > MIN_QUEUE && performance.now() - this.#turnBegan > PATIENCE_MS ? overloaded() : undefined;
  }
}

/** The same for work that queues on the thread pool, where the event loop does not feel it. */
export class PoolBudget {
  /** Oldest first. */
  readonly #waiting = new Set<{ since: number }>();

  async run<T>(task: () => T | Promise<T>): Promise<T> {
    const [oldest] = this.#waiting;
    const ticket = { since: performance.now() };
    if (oldest && this.#waiting.size > MIN_QUEUE && ticket.since - oldest.since > PATIENCE_MS) throw overloaded();
    this.#waiting.add(ticket);
    try {
      return await task();
    } finally {
      this.#waiting.delete(ticket);
    }
  }
}
