import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Snapshot } from '#judging/snapshot';
import { openRevocations } from '../revocation/open.js';
import { remove } from './cache/data-dir.js';
import { combine, type Loaded } from './combine.js';
import type { SourcesConfig } from './config.js';
import { refuseEmpty } from './empty-source.js';
import { loadSource } from './kinds/index.js';
import { resolveSources, type SourceLists } from './resolve.js';
import { missingValueSets } from './warnings.js';

/** Loads every source here and now, and keeps nothing. Throws an InputError that names the file at fault. */
export async function loadOnce(
  config: SourceLists & Pick<SourcesConfig, 'unrestricted'>,
): Promise<{ snapshot: Snapshot; refused: string[]; close(): Promise<void> }> {
  const loaded: Loaded[] = [];
  const cleanUps: (() => unknown)[] = [];

  async function temporaryFolder(): Promise<string> {
    const folder = await mkdtemp(path.join(tmpdir(), 'dcc-revocations-'));
    cleanUps.push(() => remove(folder));
    return folder;
  }

  async function close(): Promise<void> {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }

  try {
    for (const source of resolveSources(config)) {
      let folder: Promise<string> | undefined;
      const indexFolder = () => (folder ??= temporaryFolder());
      const copy = await loadSource({ source, indexFolder, progress() {} });
      refuseEmpty(source, copy, undefined);
      const revocations = copy.revocations && (await openRevocations(await indexFolder(), copy.revocations));
      if (revocations) cleanUps.push(() => revocations.close());
      loaded.push({ source, copy, revocations });
    }
    const snapshot = combine(loaded, config.unrestricted);
    const refused = [
      ...loaded.flatMap(({ copy }) => copy.refused),
      ...missingValueSets(loaded).map(({ message }) => message),
    ];
    return { snapshot, refused, close };
  } catch (error) {
    await close();
    throw error;
  }
}
