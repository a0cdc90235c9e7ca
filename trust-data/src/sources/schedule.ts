const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 300_000;
/** While a source has nothing to serve, the whole service waits for it. */
const LONGEST_RETRY_UNREADY_MS = 10_000;

/** Jitter spreads out instances that started together. It only shortens, so `refreshSeconds` is never exceeded. */
const jittered = (milliseconds: number): number => milliseconds * (1 - 0.2 * Math.random());

/** When one source is next refreshed: at the start, `refreshSeconds` after a success, and ever later after failures. */
export class Schedule {
  #failures = 0;
  #retryAt: number | undefined = 0;
  #interval: number;

  constructor(private readonly refreshMs: number) {
    this.#interval = jittered(refreshMs);
  }

  /** `checkedAt` counts other instances' refreshes too, so those that share a `dataDir` share the work. */
  isDue(now: number, checkedAt = 0): boolean {
    return now >= (this.#retryAt ?? checkedAt + this.#interval) || checkedAt > now;
  }

  succeeded(): void {
    this.#failures = 0;
    this.#retryAt = undefined;
    this.#interval = jittered(this.refreshMs);
  }

  failed(now: number, serving: boolean): void {
    const longest = Math.min(this.refreshMs, serving ? LONGEST_RETRY_MS : LONGEST_RETRY_UNREADY_MS);
    this.#retryAt = now + jittered(Math.min(FIRST_RETRY_MS * 2 ** this.#failures++, longest));
  }
}
