// The life of an index of one size: a first load from files, a restart, and three refreshes.
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BATCH_ENTRIES, UNLISTED, writeList } from './lists.js';
import { bytesOnDisk, fillPageCache } from './measure.js';
import { withServer } from './server.js';

/** The files of a replaced state are closed 30 s later, and that belongs to its refresh. */
const AFTERMATH_MS = 31_000;
/** Long enough for a refresh to have removed the state that it replaced. */
const TIDY_MS = 2000;

async function secondsFor(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export async function measureIndex(folder, entries) {
  const at = (...names) => path.join(folder, ...names);
  const share = (part) => Math.round((entries * part) / BATCH_ENTRIES) * BATCH_ENTRIES;
  // Without the first file, the index is as wasteful as it gets. Without the second too, it is rewritten.
  const [first, second] = [share(0.24), share(0.3)];
  await writeList(at('lists', 'first.json'), 0, first);
  await writeList(at('lists', 'second.json'), first, second);
  await writeList(at('lists', 'rest.json'), second, entries);
  await writeList(at('added.json'), entries, entries + BATCH_ENTRIES);

  const load = await withServer(folder, 'lists', async ({ ask, peaks }) => ({
    seconds: await secondsFor(() => ask('until', entries - 1, 'revoked')),
    peaks,
  }));
  const loadedBytes = bytesOnDisk(at('data'));

  return withServer(folder, 'lists', async ({ ask, peaks }) => {
    const restart = await secondsFor(() => ask('until', entries - 1, 'revoked'));
    await fillPageCache(at('data'));
    const unlisted = await ask('timeLookups', UNLISTED, entries, 'clear');
    const listed = await ask('timeLookups', 0, entries, 'revoked');

    const refresh = async (from, to, number, status) => {
      await rename(from, to);
      return secondsFor(() => ask('until', number, status));
    };
    await ask('startWatch');
    const adding = await refresh(at('added.json'), at('lists', 'added.json'), entries, 'revoked');
    const deleting = await refresh(at('lists', 'first.json'), at('first.json'), 0, 'clear');
    await sleep(TIDY_MS);
    const early = await ask('endWatch');
    const wastefulBytes = bytesOnDisk(at('data'));
    await fillPageCache(at('data'));
    const twoSegments = await ask('timeLookups', UNLISTED, entries, 'clear');

    await ask('startWatch');
    const rewriting = await refresh(at('lists', 'second.json'), at('second.json'), first, 'clear');
    await sleep(AFTERMATH_MS);
    const late = await ask('endWatch');
    await ask('timeLookups', second, entries + BATCH_ENTRIES - second, 'revoked');
    const highest = (name) => Math.max(load.peaks[name], peaks[name]);

    return {
      'Disk after the first load, bytes an entry': loadedBytes / entries,
      'Disk with 24% deleted, bytes a live entry': wastefulBytes / (entries + BATCH_ENTRIES - first),
      'Private memory, serving process, MB': highest('servingMemory'),
      'Private memory, refreshing process, MB': highest('refreshingMemory'),
      'Lookups for an unlisted certificate, µs': unlisted,
      'The same with two segments, µs': twoSegments,
      'Lookups for a revoked certificate, µs': listed,
      'First load, entries a second': entries / load.seconds,
      'First load, entries a CPU second': entries / load.peaks.refreshingCpu,
      'Ready after a restart, s': restart,
      'Adding a batch, s': adding,
      'Deleting 24%, s': deleting,
      'Deleting 6% more, which rewrites the index, s': rewriting,
      'Event loop held up by these refreshes, ms': Math.max(early.held, late.held),
      'The same with time spent waiting for a core, ms': Math.max(early.gap, late.gap),
    };
  });
}
