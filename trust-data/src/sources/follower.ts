import type { Logger } from 'pino';
import type { RevocationLookup } from '#judging/revocation-lookup';
import { messageOf } from '#shared/errors';
import { hasExpired } from './copy.js';
import { holdingsOf } from './holdings.js';
import { type Kept, type Shelf, wasCheckedInFuture } from './kept/shelf.js';
import { listFiles } from './listing.js';
import type { ResolvedSource } from './resolve.js';

/** A request may still be judging with the snapshot that it took before a swap. */
const CLOSE_DELAY_MS = 30_000;
const MAX_LOGGED_REFUSALS = 20;

/** Holds the latest copy of one source in a serving process, whichever process put it in `dataDir`. */
export class Follower {
  /** When the copy in use was last known to be current, in milliseconds. */
  checkedAt = 0;
  /** Why it has nothing to serve. */
  problem?: string;
  #kept?: Kept;
  #reported?: string;
  /** A copy in whose index a lookup has met damage, and whether that has been passed on. */
  #damage?: { kept: Kept; cause: string; known: boolean };
  /** Whether some process has tried to refresh the source since this one started. */
  #tried = false;
  readonly #startedAt = Date.now();

  constructor(
    readonly source: ResolvedSource,
    readonly shelf: Shelf,
    private readonly log: Logger,
  ) {}

  /** Files may have changed while the service was down, so their copy serves only once they have been looked at. */
  get serving(): Kept | undefined {
    return this.source.kind !== 'path' || this.#tried ? this.#kept : undefined;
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
    const failure = await this.shelf.lastFailure();
    if (!failure || !this.#isSinceStart(failure.at)) return;
    this.#tried = true;
    this.problem = failure.cause;
  }

  /** The refresh of files that have not changed, which needs no other process. Says whether that was the case. */
  async confirmUnchanged(): Promise<boolean> {
    const kept = this.#kept;
    if (!kept || this.source.kind !== 'path' || hasExpired(kept.copy) || wasCheckedInFuture(kept)) return false;
    try {
      if ((await listFiles(this.source)).fingerprint !== kept.copy.cursor) return false;
      if ((await this.shelf.status(kept.generation)).digest !== kept.digest) return false;
      await this.shelf.markChecked(kept);
      return true;
    } catch {
      // The full refresh that follows meets the same fault, and reports it.
      return false;
    }
  }

  /** Logs a failed refresh, and leaves its cause where the other processes look. */
  async noteFailure(cause: string): Promise<void> {
    this.log.error({ cause }, 'source could not be refreshed');
    this.problem = cause;
    await this.shelf.recordFailure({ at: Date.now(), cause }).catch((error) => this.#report(messageOf(error)));
  }

  /** A worker can start long after the one that refreshes, and must not wait for its next round. */
  async askForRefresh(): Promise<void> {
    if (this.serving || this.#tried) return;
    await this.shelf.askForRefresh().catch((error) => this.#report(messageOf(error)));
  }

  close(): void {
    this.#kept?.revocations?.close();
  }

  async #passOnDamage(): Promise<void> {
    const damage = this.#damage;
    if (!damage || damage.known || damage.kept !== this.#kept) return;
    this.#report(damage.cause);
    await this.shelf.condemn(damage.kept);
    damage.known = true;
  }

  async #takeLatest(): Promise<void> {
    const generation = await this.shelf.latest();
    if (!generation) return;
    try {
      const { digest, checkedAt } = await this.shelf.status(generation);
      const isHeld = this.#kept?.generation === generation && this.#kept.digest === digest;
      const kept = this.#kept && isHeld ? this.#kept : await this.shelf.open(generation);
      // A time from a clock that was ahead would keep the copy fresh for too long.
      if (!isHeld || checkedAt !== kept.checkedAt) this.checkedAt = Math.min(checkedAt, Date.now());
      kept.checkedAt = checkedAt;
      this.#tried ||= this.#isSinceStart(checkedAt);
      if (!isHeld) this.#swapIn(kept);
    } catch (error) {
      // A generation that was removed while we read it is not damaged.
      if ((await this.shelf.latest()) === generation) throw error;
    }
  }

  #swapIn(kept: Kept): void {
    const retired = this.#kept?.revocations;
    if (retired) setTimeout(() => retired.close(), CLOSE_DELAY_MS).unref();
    if (kept.revocations) kept.revocations.lookup = this.#watched(kept, kept.revocations.lookup);
    this.#kept = kept;
    this.#reported = undefined;
    this.problem = undefined;
    const { refused } = kept.copy;
    const holds = holdingsOf(this.source.role, kept.copy);
    const level = refused.length ? 'warn' : 'info';
    this.log[level](
      { holds, refused: refused.length, reasons: refused.slice(0, MAX_LOGGED_REFUSALS) },
      'source loaded',
    );
  }

  /** An index is too large to check when it is opened, so damage shows only when a lookup reads it. */
  #watched(kept: Kept, lookup: RevocationLookup): RevocationLookup {
    return (query) => {
      try {
        return lookup(query);
      } catch (error) {
        if (this.#damage?.kept !== kept) this.#damage = { kept, cause: messageOf(error), known: false };
        throw error;
      }
    };
  }

  #isSinceStart(time: number): boolean {
    return time >= this.#startedAt && time <= Date.now();
  }

  #report(cause: string): void {
    if (cause !== this.#reported) this.log.error({ cause }, 'the copy in dataDir cannot be used');
    this.#reported = cause;
    this.problem ??= cause;
  }
}
