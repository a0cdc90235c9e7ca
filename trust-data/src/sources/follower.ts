import type { Logger } from 'pino';
import type { RevocationLookup } from '#judging/revocation-lookup';
import { messageOf } from '#shared/errors';
import { type CachedCopy, type SourceCache, wasCheckedInFuture } from './cache/source-cache.js';
import { hasExpired, READER_VERSION, summaryOf } from './copy.js';
import { listFiles } from './data-files.js';
import type { ResolvedSource } from './source.js';

/** A request may still be judging with the snapshot that it took before a swap. */
const CLOSE_DELAY_MS = 30_000;
const MAX_LOGGED_REFUSALS = 20;

/** Holds the latest copy of one source in a serving process, whichever process put it in `dataDir`. */
export class Follower {
  /** When the copy in use was last known to be current, in milliseconds. */
  checkedAt = 0;
  /** Why it has nothing to serve. */
  problem?: string;
  #cached?: CachedCopy;
  #reported?: string;
  /** A copy in whose index a lookup has met damage, and whether that has been passed on. */
  #damage?: { cached: CachedCopy; cause: string; known: boolean };
  /** Whether some process has tried to refresh the source since this one started. */
  #tried = false;
  readonly #startedAt = Date.now();

  constructor(
    readonly source: ResolvedSource,
    readonly cache: SourceCache,
    private readonly log: Logger,
  ) {}

  /** Files may have changed while the service was down, so their copy serves only once they have been looked at. */
  get serving(): CachedCopy | undefined {
    return this.source.kind !== 'path' || this.#tried ? this.#cached : undefined;
  }

  /** Takes up what `dataDir` holds now. If that cannot be read, what is held stays in use, and ages. */
  async follow(): Promise<void> {
    try {
      await this.#passOnDamage();
      await this.#takeLatest();
    } catch (error) {
      this.#report(messageOf(error));
    }
    if (this.serving) return;
    const failure = await this.cache.lastFailure();
    if (!failure || !this.#isSinceStart(failure.at)) return;
    this.#tried = true;
    this.problem = failure.cause;
  }

  /** Marks the copy as current if its files have not changed, which needs no child process. Says whether it did. */
  async confirmUnchanged(): Promise<boolean> {
    const cached = this.#cached;
    if (!cached || this.source.kind !== 'path' || hasExpired(cached.copy) || wasCheckedInFuture(cached)) return false;
    if (cached.copy.readerVersion !== READER_VERSION) return false;
    try {
      if ((await listFiles(this.source)).fingerprint !== cached.copy.cursor) return false;
      if ((await this.cache.status(cached.generation)).digest !== cached.digest) return false;
    } catch {
      // The full refresh that follows meets the same fault, and reports it.
      return false;
    }
    // The copy is current whether or not a full disk lets us record that.
    await this.cache.markChecked(cached).catch((error) => this.#reportWriteFault(error));
    this.checkedAt = Date.now();
    this.#tried = true;
    return true;
  }

  /** Logs a failed refresh, and leaves its cause where the other processes look. */
  async noteFailure(cause: string): Promise<void> {
    this.log.error({ cause }, 'source could not be refreshed');
    this.problem = cause;
    this.#tried = true;
    await this.cache.recordFailure({ at: Date.now(), cause }).catch((error) => this.#reportWriteFault(error));
  }

  /** A worker can start long after the one that refreshes, and must not wait for its next round. */
  async askForRefresh(): Promise<void> {
    if (this.serving || this.#tried) return;
    await this.cache.askForRefresh().catch((error) => {
      // No process can store a refresh or its failure either, so there is nothing to wait for.
      this.#tried = true;
      this.#reportWriteFault(error);
    });
  }

  close(): void {
    this.#cached?.revocations?.close();
  }

  async #passOnDamage(): Promise<void> {
    const damage = this.#damage;
    if (!damage || damage.known || damage.cached !== this.#cached) return;
    this.#report(damage.cause);
    await this.cache.markDamaged(damage.cached);
    damage.known = true;
  }

  async #takeLatest(): Promise<void> {
    const generation = await this.cache.latest();
    if (!generation) return;
    try {
      const { digest, checkedAt } = await this.cache.status(generation);
      const isHeld = this.#cached?.generation === generation && this.#cached.digest === digest;
      const cached = this.#cached && isHeld ? this.#cached : await this.cache.open(generation);
      // A time from a clock that was ahead would keep the copy fresh for too long.
      if (!isHeld || checkedAt !== cached.checkedAt) this.checkedAt = Math.min(checkedAt, Date.now());
      cached.checkedAt = checkedAt;
      this.#tried ||= this.#isSinceStart(checkedAt);
      if (!isHeld) this.#swapIn(cached);
    } catch (error) {
      // A generation that was removed while we read it is not damaged.
      if ((await this.cache.latest()) === generation) throw error;
    }
  }

  #swapIn(cached: CachedCopy): void {
    const retired = this.#cached?.revocations;
    if (retired) setTimeout(() => retired.close(), CLOSE_DELAY_MS).unref();
    if (cached.revocations) cached.revocations.lookup = this.#watched(cached, cached.revocations.lookup);
    this.#cached = cached;
    this.#reported = undefined;
    this.problem = undefined;
    const { refused } = cached.copy;
    const holds = summaryOf(this.source.dataType, cached.copy);
    const level = refused.length ? 'warn' : 'info';
    this.log[level](
      { holds, refused: refused.length, reasons: refused.slice(0, MAX_LOGGED_REFUSALS) },
      'source loaded',
    );
  }

  /** An index is too large to check when it is opened, so damage shows only when a lookup reads it. */
  #watched(cached: CachedCopy, lookup: RevocationLookup): RevocationLookup {
    return (query) => {
      try {
        return lookup(query);
      } catch (error) {
        if (this.#damage?.cached !== cached) this.#damage = { cached, cause: messageOf(error), known: false };
        throw error;
      }
    };
  }

  #isSinceStart(time: number): boolean {
    return time >= this.#startedAt && time <= Date.now();
  }

  #reportWriteFault(error: unknown): void {
    this.#report(messageOf(error), 'dataDir cannot be written');
  }

  #report(cause: string, message = 'the copy in dataDir cannot be used'): void {
    if (cause !== this.#reported) this.log.error({ cause }, message);
    this.#reported = cause;
    this.problem ??= cause;
  }
}
