import { InputError } from '#shared/errors';
import { formatTime } from '#shared/protocol/time';
import { hasExpired } from './copy.js';
import { refuseEmpty, refuseEmptyRestart } from './emptiness.js';
import { Draft, tidy } from './kept/draft.js';
import { Shelf, UnknownFormatError, wasCheckedInFuture } from './kept/shelf.js';
import { loadSource, type Progress } from './kinds/index.js';
import type { ResolvedSource } from './resolve.js';

/** Brings a source's copy in `dataDir` up to date, or throws and changes nothing. Other processes may do so at once. */
export async function refreshSource(
  source: ResolvedSource,
  dataDir: string,
  progress: Progress = () => {},
): Promise<void> {
  const shelf = new Shelf(dataDir, source.id);
  for (;;) {
    const generation = await shelf.latest();
    try {
      return await refreshFrom(generation, source, shelf, progress);
    } catch (error) {
      // If another process committed first, go on from its copy, which may be older than what we saw.
      if ((await shelf.latest()) === generation) throw error;
    } finally {
      // What cannot be removed now does no harm, and is tried again next time.
      await tidy(shelf).catch(() => {});
    }
  }
}

async function refreshFrom(
  generation: number,
  source: ResolvedSource,
  shelf: Shelf,
  progress: Progress,
): Promise<void> {
  const found = generation ? await shelf.open(generation).catch(unlessDamaged) : undefined;
  found?.revocations?.close();
  const kept = found?.revocations && wasCheckedInFuture(found) ? undefined : found;
  const draft = new Draft(shelf, generation + 1, kept);
  try {
    const indexFolder = () => draft.indexFolder();
    const copy = await loadSource({ source, previous: kept?.copy, checkedAt: kept?.checkedAt, indexFolder, progress });
    if (hasExpired(copy)) throw new InputError(`${source.shownAs}: the list expired at ${formatTime(copy.expires)}`);
    if (kept && JSON.stringify(copy) === JSON.stringify(kept.copy)) return await shelf.markChecked(kept);
    refuseEmpty(source, copy, kept?.copy);
    if (generation && !kept) refuseEmptyRestart(source, copy, found?.copy);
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
