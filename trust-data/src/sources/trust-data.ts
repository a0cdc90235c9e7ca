import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Snapshot } from '#judging/snapshot';
import { messageOf } from '#shared/errors';
import { prepareDataDir } from './cache/data-dir.js';
import { SourceCache } from './cache/source-cache.js';
import { combine, type Loaded, missingValueSets, recombine } from './combine.js';
import type { SourcesConfig } from './config.js';
import { Follower } from './follower.js';
import { Refresher } from './refresher.js';
import { resolveSources } from './resolve.js';
import { Schedule } from './schedule.js';

export interface TrustData {
  /** Nothing until every source has loaded once. Take it just before judging, and do not keep it. */
  snapshot(): Snapshot | undefined;
  whyNotReady(): string | undefined;
  /** How long ago each loaded source was last known to be current. */
  ages(): { source: string; seconds: number }[];
  close(): Promise<void>;
}

const POLL_EVERY_MS = 1000;
const POLL_EVERY_UNREADY_MS = 100;

/**
 * Follows `dataDir` in the background and, with `refresh`, keeps it current.
 * Throws an InputError for a mistake in the configuration, or a `dataDir` that cannot be written.
 */
export function openTrustData(config: SourcesConfig, { refresh, log }: { refresh: boolean; log: Logger }): TrustData {
  const sources = resolveSources(config);
  const dataDir = prepareDataDir(config, sources);
  const refreshMs = config.refreshSeconds * 1000;
  const followers = sources.map(
    (source) => new Follower(source, new SourceCache(dataDir, source.id), log.child({ source: source.name })),
  );
  const refresher = new Refresher(dataDir);
  const closing = new AbortController();
  const { signal } = closing;
  setMaxListeners(0, signal);
  let snapshot: Snapshot | undefined;
  let builtFrom: Loaded[] = [];
  let warnings: string[] = [];

  function warnOf(current: string[]): void {
    for (const warning of current) if (!warnings.includes(warning)) log.warn(warning);
    warnings = current;
  }

  function publish(): void {
    const loaded = followers.flatMap(({ source, serving }) => (serving ? { ...serving, source } : []));
    if (loaded.length < followers.length) return;
    const before = snapshot;
    snapshot = before ? recombine(before, builtFrom, loaded) : combine(loaded, config.unrestricted);
    if (snapshot !== before) warnOf(missingValueSets(loaded, snapshot));
    builtFrom = loaded;
    const staleAt = Math.min(...followers.map(({ checkedAt }) => checkedAt / 1000 + config.maxStaleSeconds));
    if (followers.length && staleAt !== snapshot.staleAt) snapshot = { ...snapshot, staleAt };
  }

  async function refreshIfDue(follower: Follower, schedule: Schedule): Promise<void> {
    const asked = await follower.cache.takeRequest();
    const startedAt = Date.now();
    if (!asked && !schedule.isDue(startedAt, follower.checkedAt)) return;
    const unchanged = await follower.confirmUnchanged();
    if (signal.aborted) return;
    const cause = unchanged ? undefined : await refresher.refresh(follower.source).catch(messageOf);
    if (signal.aborted) return;
    if (cause !== undefined) await follower.noteFailure(cause);
    await follower.follow();
    // A copy that was stored but cannot be taken up is a failure too, or it would be due again at once.
    if (cause === undefined && follower.checkedAt >= startedAt) schedule.succeeded();
    else schedule.failed(Date.now(), follower.serving !== undefined);
  }

  async function watch(follower: Follower): Promise<void> {
    const schedule = new Schedule(refreshMs);
    await follower.follow();
    if (!refresh) await follower.confirmUnchanged();
    while (!signal.aborted) {
      await follower.follow();
      publish();
      await (refresh ? refreshIfDue(follower, schedule) : follower.askForRefresh());
      publish();
      const pause = follower.serving ? Math.min(POLL_EVERY_MS, refreshMs / 5) : POLL_EVERY_UNREADY_MS;
      await sleep(pause, undefined, { signal }).catch(() => {});
    }
    follower.close();
  }

  publish();
  const watching = Promise.all(followers.map(watch));

  return {
    snapshot: () => snapshot,
    whyNotReady() {
      if (snapshot) return undefined;
      const waiting = followers.filter(({ serving }) => !serving);
      const causes = waiting.map(
        ({ source, problem }) => `${source.name} ${problem ? `has not loaded: ${problem}` : 'is loading'}`,
      );
      return causes.join('; ') || 'trust data is loading';
    },
    ages: () =>
      followers
        .filter(({ serving }) => serving)
        .map(({ source, checkedAt }) => ({ source: source.name, seconds: (Date.now() - checkedAt) / 1000 })),
    async close() {
      closing.abort();
      await refresher.stop();
      await watching;
    },
  };
}
