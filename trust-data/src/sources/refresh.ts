import { InputError } from '#shared/errors';
import { formatTime } from '#shared/protocol/time';
import { Draft, removeObsolete } from './cache/draft.js';
import { SourceCache, UnknownFormatError, wasCheckedInFuture } from './cache/source-cache.js';
import { hasExpired } from './copy.js';
import { refuseEmpty, refuseEmptyRestart } from './empty-source.js';
import { loadSource } from './kinds/index.js';
import type { Progress } from './kinds/load.js';
import type { ResolvedSource } from './source.js';

/** Brings a source's copy in `dataDir` up to date, or throws and changes nothing. Other processes may do so at once. */
export async function refreshSource(
  source: ResolvedSource,
  dataDir: string,
  progress: Progress = () => {},
): Promise<void> {
  const cache = new SourceCache(dataDir, source.id);
  for (;;) {
    const generation = await cache.latest();
    try {
      return await refreshFrom(generation, source, cache, progress);
    } catch (error) {
      // If another process committed first, go on from its copy, which may be older than what we saw.
      if ((await cache.latest()) === generation) throw error;
    } finally {
      // What cannot be removed now does no harm, and is tried again next time.
      await removeObsolete(cache).catch(() => {});
    }
  }
}

async function refreshFrom(
  generation: number,
  source: ResolvedSource,
  cache: SourceCache,
  progress: Progress,
): Promise<void> {
  const found = generation ? await cache.open(generation).catch(unlessDamaged) : undefined;
  found?.revocations?.close();
  const cached = found?.revocations && wasCheckedInFuture(found) ? undefined : found;
  const draft = new Draft(cache, generation + 1, cached);
  try {
    const indexFolder = () => draft.indexFolder();
    const copy = await loadSource({
      source,
      previous: cached?.copy,
      checkedAt: cached?.checkedAt,
      indexFolder,
      progress,
    });
    if (hasExpired(copy)) throw new InputError(`${source.shownAs}: the list expired at ${formatTime(copy.expires)}`);
    if (cached && JSON.stringify(copy) === JSON.stringify(cached.copy)) return await cache.markChecked(cached);
    refuseEmpty(source, copy, cached?.copy);
    if (generation && !cached) refuseEmptyRestart(source, copy, found?.copy);
    await draft.commit(copy);
  } finally {
    await draft.discard().catch(() => {});
  }
}

/** A damaged copy is loaded afresh. */
function unlessDamaged(error: unknown): undefined {
  if (error instanceof UnknownFormatError) throw error;
  return undefined;
}
