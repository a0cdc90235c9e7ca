// How a signer's filters are stored: the slices of each chunk end to end, each behind its kind and length.
import type { Span } from '../stored-file.js';
import type { FilterType } from './filters.js';
import type { Slice } from './listings.js';

export interface StoredSlice extends Slice, Span {
  entries: number;
  /** Whether it is wrong at most once in a billion. */
  reliable: boolean;
}

/** The row of a chunk without slices is null. */
export type ChunkRow = StoredSlice[] | null;

/** The order is stored. */
const KINDS: FilterType[] = ['BLOOMFILTER', 'VARHASHLIST'];
export const HEAD_BYTES = 5;

export function headOf(type: FilterType, filter: Buffer): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt8(KINDS.indexOf(type));
  head.writeUInt32LE(filter.length, 1);
  return head;
}

/** The numbers of the slices that pass `test`, from the bytes of one chunk. */
export function findSlices(chunk: Buffer, test: (type: FilterType, filter: Buffer) => boolean): number[] {
  const found: number[] = [];
  for (let at = 0, number = 0; at < chunk.length; number++) {
    const end = at + HEAD_BYTES + chunk.readUInt32LE(at + 1);
    if (test(KINDS[chunk.readUInt8(at)] as FilterType, chunk.subarray(at + HEAD_BYTES, end))) found.push(number);
    at = end;
  }
  return found;
}

/** The service rounds expiry down to the minute, so the true one lies somewhere in the minute after. */
export const hasSurelyExpired = ({ expires }: { expires: number }, now: number): boolean => now >= expires + 60;
