// A file of one batch a line is still well-formed when it is cut at the end of a line. The only sign of the cut is
// that the file then holds exactly the first batches of its previous version.
import type { Scope } from '../batch.js';
import { checksum } from '../stored-file.js';

/** What is remembered of one version of such a file. */
export interface Outline {
  /** Stays the same when the file is written in place, and changes when another is renamed over it. */
  inode: string;
  /** For each batch, the CRC-32 of the file's content up to its end, and its expiry. */
  batches: [crc: number, expires: number][];
}

export class OutlineWriter {
  readonly #batches: Outline['batches'] = [];
  #crc = 0;

  addHashes(hashes: Buffer): void {
    this.#crc = checksum(hashes, this.#crc);
  }

  endBatch(scope: Scope): void {
    this.#crc = checksum(Buffer.from(JSON.stringify(scope)), this.#crc);
    this.#batches.push([this.#crc, scope.expires]);
  }

  finish(inode: string): Outline {
    return { inode, batches: this.#batches };
  }
}

/** How many unexpired batches `current` has lost, if it is the beginning of `earlier`. Otherwise 0. */
export function batchesCutOff(current: Outline, earlier: Outline, now: number): number {
  const last = current.batches.length - 1;
  if (current.batches[last]?.[0] !== earlier.batches[last]?.[0]) return 0;
  return earlier.batches.slice(last + 1).filter(([, expires]) => now <= expires).length;
}
