import { setImmediate } from 'node:timers/promises';
import { type RevocationLookup, worstOf } from '#judging/revocation-lookup';
import { checkVersion, entriesIn, type RevocationManifest } from './manifest.js';
import { openSegment } from './segments/search.js';
import { openFilters } from './service/search.js';
import { OpenFiles } from './stored-file.js';

export interface Revocations {
  lookup: RevocationLookup;
  entries: number;
  close(): void;
}

/** Opens one state of an index for lookups. Throws if a file of it is missing or cut off. */
export async function openRevocations(folder: string, manifest: RevocationManifest): Promise<Revocations> {
  checkVersion(manifest);
  const files = new OpenFiles(folder);
  const signers = manifest.service?.signers ?? [];
  const lookups: RevocationLookup[] = [];
  try {
    for (const segment of manifest.segments) lookups.push(await openSegment(files, segment));
    for (const signer of signers) {
      lookups.push(openFilters(files, signer));
      await setImmediate();
    }
  } catch (error) {
    files.close();
    throw error;
  }
  return {
    lookup: (query) => worstOf(lookups.map((lookup) => lookup(query))),
    entries: entriesIn(manifest),
    close: () => files.close(),
  };
}
