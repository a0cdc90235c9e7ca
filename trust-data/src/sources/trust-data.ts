import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Snapshot } from '#judging/snapshot';
import { messageOf } from '#shared/errors';
import { prepareDataDir } from './cache/data-dir.js';
import { SourceCache } from './cache/source-cache.js';
import { combine, type Loaded, recombine } from './combine.js';
import type { SourcesConfig } from './config.js';
import { Follower } from './follower.js';
import { Refresher } from './refresher.js';
import { resolveSources } from './resolve.js';
import { Schedule } from './schedule.js';
import { type Warning, warningsOf } from './warnings.js';

export interface TrustData {
  dataDir: string;
  /** Each source, with the copy of it that is in use. */
  sources: readonly Pick<Follower, 'source' | 'serving' | 'checkedAt'>[];
  /** Nothing until every source but the providers' own has loaded once. Take it just before judging, and do not keep it. */
  snapshot(): Snapshot | undefined;
  whyNotReady(): string | undefined;
  /** How long ago each loaded source was last known to be current. */
  ages(): { source: string; seconds: number }[];
  warnings(): readonly Warning[];
  close(): Promise<void>;
}

const POLL_EVERY_MS = 1000;
const POLL_EVERY_UNREADY_MS = 100;
const PROVIDER_WAIT_MS = 3000;
/** Signers expire while their list stays the same. */
const WARN_EVERY_MS = 60_000;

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
  let warnings: Warning[] = [];
  let warnedAt = 0;
  const shared = followers.filter(({ source }) => !source.provider);
  let providerWait: NodeJS.Timeout | undefined;
  let isLate = false;

  /** A provider's rules are awaited only briefly, so that one provider's server cannot keep the others waiting. */
  function awaited(): Follower[] {
    const waiting = shared.filter(({ serving }) => !serving);
    if (waiting.length) return waiting;
    providerWait ??= setTimeout(() => {
      isLate = true;
      updateSnapshot();
    }, PROVIDER_WAIT_MS).unref();
    return followers.filter(
      ({ source, serving, problem }) => !serving && !problem && (source.kind === 'path' || !isLate),
    );
  }

  const staleAtOf = ({ serving, checkedAt }: Follower): number =>
    serving ? checkedAt / 1000 + config.maxStaleSeconds : 0;

  function updateSnapshot(): void {
    if (!snapshot && awaited().length) return;
    const loaded = followers.flatMap(({ source, serving }) => (serving ? { ...serving, source } : []));
    const combined = snapshot ? recombine(snapshot, builtFrom, loaded) : combine(loaded, config.unrestricted);
    if (combined !== snapshot || Date.now() - warnedAt > WARN_EVERY_MS) warnOf(loaded);
    builtFrom = loaded;
    const providerStaleAt: Record<string, number> = {};
    for (const follower of followers) {
      const { provider } = follower.source;
      if (provider) providerStaleAt[provider] = Math.min(providerStaleAt[provider] ?? Infinity, staleAtOf(follower));
    }
    snapshot = {
      ...combined,
      staleAt: shared.length ? Math.min(...shared.map(staleAtOf)) : undefined,
      providerStaleAt,
    };
  }

  /** Logs each warning once, when it begins to hold. */
  function warnOf(loaded: Loaded[]): void {
    const logged = new Set(warnings.map(({ source, message }) => source + message));
    warnings = warningsOf(sources, loaded);
    warnedAt = Date.now();
    for (const { kind, source, message } of warnings) {
      if (!logged.has(source + message)) log.warn({ source, kind }, `${source}: ${message}`);
    }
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
      updateSnapshot();
      await (refresh ? refreshIfDue(follower, schedule) : follower.askForRefresh());
      updateSnapshot();
      const pause = snapshot || follower.serving ? Math.min(POLL_EVERY_MS, refreshMs / 5) : POLL_EVERY_UNREADY_MS;
      await sleep(pause, undefined, { signal }).catch(() => {});
    }
    follower.close();
  }

  updateSnapshot();
  const watching = Promise.all(followers.map(watch));

  return {
    dataDir,
    sources: followers,
    snapshot: () => snapshot,
    whyNotReady() {
      if (snapshot) return undefined;
      const causes = awaited().map(
        ({ source, problem }) => `${source.name} ${problem ? `has not loaded: ${problem}` : 'is loading'}`,
      );
      return causes.join('; ') || 'trust data is loading';
    },
    ages: () =>
      followers
        .filter(({ serving }) => serving)
        .map(({ source, checkedAt }) => ({ source: source.name, seconds: (Date.now() - checkedAt) / 1000 })),
    warnings: () => warnings,
    async close() {
      closing.abort();
      await refresher.stop();
      await watching;
      clearTimeout(providerWait);
    },
  };
}
