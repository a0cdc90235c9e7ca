// How a signer's filters are stored: the slices of each chunk end to end, each behind its kind and length.

import { FILTER_TYPES, type FilterType } from '#judging/filters/slices';
import type { Span } from '../stored-file.js';
import type { Slice } from './listings.js';

export interface StoredSlice extends Slice, Span {
  entries: number;
  /** Whether it is wrong at most once in a billion. */
  reliable: boolean;
}

/** The row of a chunk without slices is null. */
export type ChunkRow = StoredSlice[] | null;

export const HEAD_BYTES = 5;

export function headOf(type: FilterType, filter: Buffer): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt8(FILTER_TYPES.indexOf(type));
  head.writeUInt32LE(filter.length, 1);
  return head;
}

export function splitChunk(chunk: Buffer): { type: FilterType; filter: Buffer }[] {
  const slices = [];
  for (let at = 0; at < chunk.length; ) {
    const end = at + HEAD_BYTES + chunk.readUInt32LE(at + 1);
    slices.push({
      type: FILTER_TYPES[chunk.readUInt8(at)] as FilterType,
      filter: chunk.subarray(at + HEAD_BYTES, end),
    });
    at = end;
  }
  return slices;
}
