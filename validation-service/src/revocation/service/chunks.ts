// How a signer's filters are kept: the slices of each chunk end to end, and a table row that describes them.
import type { Span } from '../stored-file.js';
import type { Slice } from './listings.js';

export interface StoredSlice extends Slice, Span {
  entries: number;
  /** Whether it is wrong at most once in a billion. */
  reliable: boolean;
}

/** The row of a chunk without slices is null. */
export type ChunkRow = StoredSlice[] | null;

/** The service rounds expiry down to the minute, so the true one lies somewhere in the minute after. */
export const hasSurelyExpired = ({ expires }: { expires: number }, now: number): boolean => now >= expires + 60;
