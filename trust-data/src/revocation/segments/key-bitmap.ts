// A bit for each narrow range of keys, set if the segment has one in it. It spares nine lookups in ten their read.
import { bitsFor, leadingBits, RECORD_WORDS, wordAt } from './record.js';

const BITS_AN_ENTRY = 10;

export const emptyBitmap = (entries: number): Uint8Array => new Uint8Array(2 ** bitsFor(entries * BITS_AN_ENTRY, 8));

/** The bitmap's length is a power of two, whose logarithm says how many of a key's bits it tells apart. */
const bitOf = (bitmap: Uint8Array, key: number): number => leadingBits(key, 31 - Math.clz32(bitmap.length) + 3);

export function addToBitmap(bitmap: Uint8Array, records: Uint32Array): void {
  for (let at = 0; at < records.length; at += RECORD_WORDS) {
    const bit = bitOf(bitmap, wordAt(records, at));
    bitmap[bit >>> 3] = (bitmap[bit >>> 3] ?? 0) | (1 << (bit & 7));
  }
}

export function mayHold(bitmap: Uint8Array, key: number): boolean {
  const bit = bitOf(bitmap, key);
  return ((bitmap[bit >>> 3] ?? 0) & (1 << (bit & 7))) !== 0;
}
