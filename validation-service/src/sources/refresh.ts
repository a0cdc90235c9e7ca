import { InputError } from '#shared/errors';
import type { Copy } from './copy.js';
import { countOf, holdingsOf } from './holdings.js';
import { Draft, tidy } from './kept/draft.js';
import { type Kept, Shelf, UnknownFormatError } from './kept/shelf.js';
import { loadSource, type Progress } from './kinds/index.js';
import type { ResolvedSource } from './resolve.js';

/** Brings a source's copy in `dataDir` up to date, or throws and changes nothing. Other processes may do so at once. */
export async function refreshSource(source: ResolvedSource, dataDir: string, progress: Progress = () => {}) {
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
  const kept = generation ? await shelf.open(generation).catch(unlessDamaged) : undefined;
  kept?.revocations?.close();
  const draft = new Draft(shelf, generation + 1, kept);
  try {
    const indexFolder = () => draft.indexFolder();
    const copy = await loadSource({ source, previous: kept?.copy, checkedAt: kept?.checkedAt, indexFolder, progress });
    if (kept && JSON.stringify(copy) === JSON.stringify(kept.copy)) return await shelf.markChecked(kept);
    if (kept) refuseEmptying(source, kept, copy, shelf);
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

/** An unmounted volume and an upstream that has lost its database both look like a source with nothing to say. */
function refuseEmptying({ role, kind, shownAs }: ResolvedSource, kept: Kept, copy: Copy, shelf: Shelf): void {
  // A gateway deletes each batch by name, which is no accident.
  if (kind === 'gateway' && role === 'revocations') return;
  if (countOf(role, copy) > 0 || countOf(role, kept.copy) === 0) return;
  throw new InputError(
    `${shownAs}: turned up empty, so the last copy (${holdingsOf(role, kept.copy)}) stays in use; if that is meant, delete ${shelf.folder}`,
  );
}
