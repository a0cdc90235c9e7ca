// Searches all of a chunk's filters at once. A chunk can have hundreds, and visiting them one by one costs more in
// cache misses than the search itself. So its small Bloom filters are laid out flat, and each probe goes through them all.
import { BloomFilter } from '#judging/filters/bloom';
import type { Filter } from '#judging/filters/filter';
import { MAX_WEIGHT, type Probes, remainderOf, WORDS } from '#judging/filters/probes';
import { wordAt } from '../segments/record.js';

/** A Bloom filter's row: the weights of a digest's first seven words, then these. */
const ROW = { size: 7, start: 8, probes: 9, words: 10 };

const isSmall = (filter: Filter): filter is BloomFilter =>
  filter instanceof BloomFilter && filter.modulus.size <= MAX_WEIGHT;

export class ChunkSearch {
  readonly #others: Filter[];
  readonly #bits: Uint8Array;
  readonly #rows: Int32Array;
  /** The rows of the filters that have passed every probe so far. */
  readonly #candidates: Int32Array;
  /** For each candidate, the bit that the current probe has found. */
  readonly #isSet: Int32Array;

  constructor(filters: Filter[]) {
    const blooms = filters.filter(isSmall);
    this.#others = filters.filter((filter) => !isSmall(filter));
    this.#bits = Buffer.concat(blooms.map(({ bits }) => bits));
    this.#rows = new Int32Array(blooms.length * ROW.words);
    this.#candidates = new Int32Array(blooms.length);
    this.#isSet = new Int32Array(blooms.length);
    let start = 0;
    for (const [index, { bits, probes, modulus }] of blooms.entries()) {
      this.#rows.set([...modulus.low.subarray(0, ROW.size), modulus.size, start, probes], index * ROW.words);
      start += bits.length;
    }
  }

  anyMayHold(sought: Probes): boolean {
    const rows = this.#rows;
    const bits = this.#bits;
    const candidates = this.#candidates;
    const isSet = this.#isSet;
    let count = candidates.length;
    for (let index = 0; index < count; index++) candidates[index] = index * ROW.words;
    for (let probe = 0; count > 0; probe++) {
      const words = sought.wordsUpTo(probe);
      const at = probe * WORDS;
      // The sum is spelled out, so that the words are read once for all filters. The last word's weight is 1.
      const w0 = words[at] as number;
      const w1 = words[at + 1] as number;
      const w2 = words[at + 2] as number;
      const w3 = words[at + 3] as number;
      const w4 = words[at + 4] as number;
      const w5 = words[at + 5] as number;
      const w6 = words[at + 6] as number;
      const w7 = words[at + 7] as number;
      for (let index = 0; index < count; index++) {
        const row = wordAt(candidates, index);
        if (probe === rows[row + ROW.probes]) return true;
        const first = w0 * wordAt(rows, row) + w1 * wordAt(rows, row + 1) + w2 * wordAt(rows, row + 2);
        const second = w3 * wordAt(rows, row + 3) + w4 * wordAt(rows, row + 4) + w5 * wordAt(rows, row + 5);
        const bit = remainderOf(first + second + w6 * wordAt(rows, row + 6) + w7, wordAt(rows, row + ROW.size)) | 0;
        isSet[index] = ((bits[wordAt(rows, row + ROW.start) + (bit >>> 3)] as number) >> (7 - (bit & 7))) & 1;
      }
      // In the loop above, each filter would wait for the one before. A branch would be mispredicted half the time.
      let kept = 0;
      for (let index = 0; index < count; index++) {
        candidates[kept] = wordAt(candidates, index);
        kept += wordAt(isSet, index);
      }
      count = kept;
    }
    return this.#others.some((filter) => filter.mayHold(sought));
  }
}
