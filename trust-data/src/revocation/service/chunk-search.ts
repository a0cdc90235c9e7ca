// Searches all of a chunk's filters at once. A chunk can have hundreds, and visiting them one by one costs more in
// cache misses than the search itself. So its Bloom filters are laid out flat, and each probe goes through all of them.
import { BloomFilter } from '#judging/filters/bloom';
import type { Filter } from '#judging/filters/filter';
import type { Modulus, Probes } from '#judging/filters/probes';
import { wordAt } from '../segments/record.js';

/** A Bloom filter's row: where its bits start, its number of probes, and its place in the list of moduli. */
const ROW = { start: 0, probes: 1, modulus: 2, words: 3 };

export class ChunkSearch {
  readonly #others: Filter[];
  readonly #bits: Uint8Array;
  readonly #rows: Int32Array;
  readonly #moduli: Modulus[] = [];
  /** The rows of the filters that have passed every probe so far. */
  readonly #candidates: Int32Array;

  constructor(filters: Filter[]) {
    // In this order, neighbours of one size share their remainders.
    const blooms = filters
      .filter((filter) => filter instanceof BloomFilter)
      .sort((a, b) => a.bits.length - b.bits.length);
    this.#others = filters.filter((filter) => !(filter instanceof BloomFilter));
    this.#bits = Buffer.concat(blooms.map(({ bits }) => bits));
    this.#rows = new Int32Array(blooms.length * ROW.words);
    this.#candidates = new Int32Array(blooms.length);
    let start = 0;
    for (const [index, { bits, probes, modulus }] of blooms.entries()) {
      if (this.#moduli.at(-1)?.size !== modulus.size) this.#moduli.push(modulus);
      this.#rows.set([start, probes, this.#moduli.length - 1], index * ROW.words);
      start += bits.length;
    }
  }

  anyMayHold(sought: Probes): boolean {
    const rows = this.#rows;
    const bits = this.#bits;
    const candidates = this.#candidates;
    let count = candidates.length;
    for (let index = 0; index < count; index++) candidates[index] = index * ROW.words;
    for (let probe = 0; count > 0; probe++) {
      let kept = 0;
      let modulus = -1;
      let bit = 0;
      for (let index = 0; index < count; index++) {
        const row = wordAt(candidates, index);
        if (probe === rows[row + ROW.probes]) return true;
        if (modulus !== rows[row + ROW.modulus]) {
          modulus = wordAt(rows, row + ROW.modulus);
          bit = sought.bit(probe, this.#moduli[modulus] as Modulus);
        }
        // Half of the bits are set, so a branch here would be mispredicted half the time.
        candidates[kept] = row;
        kept += ((bits[wordAt(rows, row + ROW.start) + (bit >>> 3)] as number) >> (7 - (bit & 7))) & 1;
      }
      count = kept;
    }
    return this.#others.some((filter) => filter.mayHold(sought));
  }
}
