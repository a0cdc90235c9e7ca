import type { RevocationManifest } from './manifest.js';
import { DamagedIndexError } from './stored-file.js';

export interface LoadOptions {
  /** The wall clock in seconds. What has expired by then is left out. */
  now?: number;
  onProgress?: (done: number, total: number) => void;
  /** Told of revocations that may be missing, although the load succeeds. */
  onRefused?: (reason: string) => void;
}

/** Builds on `previous`, or on nothing if that turns out to be damaged. */
export async function rebuildIfDamaged(
  previous: RevocationManifest | undefined,
  load: (start: RevocationManifest | undefined) => Promise<RevocationManifest>,
): Promise<RevocationManifest> {
  try {
    return await load(previous);
  } catch (error) {
    if (previous && error instanceof DamagedIndexError) return load(undefined);
    throw error;
  }
}
