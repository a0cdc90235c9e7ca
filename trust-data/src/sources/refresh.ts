import { InputError } from '#shared/errors';
import { formatTime } from '#shared/protocol/time';
import { Draft, removeObsolete } from './cache/draft.js';
import { SourceCache, UnknownFormatError, wasCheckedInFuture } from './cache/source-cache.js';
import { type Copy, hasExpired, READER_VERSION } from './copy.js';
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
    const previous = cached && withoutOutdatedCursor(cached.copy);
    const loaded = await loadSource({ source, previous, checkedAt: cached?.checkedAt, indexFolder, progress });
    const copy = { ...loaded, readerVersion: READER_VERSION };
    if (hasExpired(copy)) throw new InputError(`${source.shownAs}: the list expired at ${formatTime(copy.expires)}`);
    if (cached && JSON.stringify(copy) === JSON.stringify(cached.copy)) return await cache.markChecked(cached);
    refuseEmpty(source, copy, cached?.copy);
    refuseOlder(source, copy, cached?.copy);
    if (generation && !cached) refuseEmptyRestart(source, copy, found?.copy);
    await draft.commit(copy);
  } finally {
    await draft.discard().catch(() => {});
  }
}

/** Without a cursor the source is read in full. Revocations keep theirs, as loading them again can take hours. */
const withoutOutdatedCursor = (copy: Copy): Copy =>
  copy.readerVersion === READER_VERSION || copy.revocations ? copy : { ...copy, cursor: undefined };

/** An older list is correctly signed too, and would bring withdrawn signers back. */
function refuseOlder({ id }: ResolvedSource, copy: Copy, previous: Copy | undefined): void {
  for (const [list, issuedAt] of Object.entries(copy.issued ?? {})) {
    const held = previous?.issued?.[list] ?? 0;
    if (issuedAt >= held) continue;
    throw new InputError(
      `${list}: the list is older than the one of ${formatTime(held)}, which stays in use; ` +
        `if that is meant, delete ${id} from dataDir`,
    );
  }
}

/** A damaged copy is loaded afresh. */
function unlessDamaged(error: unknown): undefined {
  if (error instanceof UnknownFormatError) throw error;
  return undefined;
}
