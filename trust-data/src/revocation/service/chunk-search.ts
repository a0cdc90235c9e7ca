// Searches all of a chunk's filters at once. A chunk can have hundreds, and visiting them one by one costs more in
// cache misses than the search itself. So its small Bloom filters are laid out flat, and each probe goes through them all.
// Half of a filter's bits are set, so the loops count instead of branching: a branch would be mispredicted half the time.
import { BloomFilter } from '#judging/filters/bloom';
import type { Filter } from '#judging/filters/filter';
import { MAX_WEIGHT, type Probes, remainderOf, WORDS } from '#judging/filters/probes';

const isSmall = (filter: Filter): filter is BloomFilter =>
  filter instanceof BloomFilter && filter.modulus.size <= MAX_WEIGHT;

const valueAt = (values: Float64Array, index: number): number => values[index] as number;

export class ChunkSearch {
  readonly #others: Filter[];
  readonly #bits: Uint8Array;
  /** For each distinct size, its weights. The last weight is always 1, so the size itself stands in its place. */
  readonly #moduli: Float64Array;
  /** For each filter in the order of size: where its bits start, where its modulus does, and its number of probes. */
  readonly #all: { starts: Int32Array; moduli: Int32Array; probes: number[] };
  readonly #fewestProbes: number;
  /** The same two places, for the filters that have passed every probe so far. */
  readonly #left: { starts: Int32Array; moduli: Int32Array };
  /** The moduli of those filters, each once. */
  readonly #distinct: Int32Array;
  /** At each modulus's place, the bit that the current probe looks at. */
  readonly #probed: Int32Array;

  constructor(filters: Filter[]) {
    const blooms = filters.filter(isSmall).sort((a, b) => a.bits.length - b.bits.length);
    const moduli = new Map(blooms.map(({ modulus: { size, low } }) => [size, [...low.with(-1, size)]]));
    const sizes = [...moduli.keys()];
    const starts = new Int32Array(blooms.length);
    for (const [index, { bits }] of blooms.slice(0, -1).entries())
      starts[index + 1] = (starts[index] ?? 0) + bits.length;
    this.#others = filters.filter((filter) => !isSmall(filter));
    this.#bits = Buffer.concat(blooms.map(({ bits }) => bits));
    this.#moduli = Float64Array.from([...moduli.values()].flat());
    this.#all = {
      starts,
      moduli: Int32Array.from(blooms, ({ modulus }) => sizes.indexOf(modulus.size) * WORDS),
      probes: blooms.map(({ probes }) => probes),
    };
    this.#fewestProbes = Math.min(...new Set(this.#all.probes));
    this.#left = { starts: starts.slice(), moduli: this.#all.moduli.slice() };
    this.#distinct = new Int32Array(sizes.length + 1);
    this.#probed = new Int32Array(this.#moduli.length);
  }

  anyMayHold(sought: Probes): boolean {
    this.#left.starts.set(this.#all.starts);
    this.#left.moduli.set(this.#all.moduli);
    for (let probe = 0, count = this.#all.starts.length; count > 0; probe++) {
      if (probe >= this.#fewestProbes && this.#anyHasPassed(probe, count)) return true;
      this.#findBits(sought.wordsUpTo(probe), probe * WORDS, this.#listDistinct(count));
      count = this.#dropMisses(count);
    }
    return this.#others.some((filter) => filter.mayHold(sought));
  }

  #anyHasPassed(probe: number, count: number): boolean {
    const { starts, probes } = this.#all;
    return this.#left.starts.subarray(0, count).some((start) => probes[starts.indexOf(start)] === probe);
  }

  #listDistinct(count: number): number {
    const { moduli } = this.#left;
    const distinct = this.#distinct;
    let listed = 0;
    for (let index = 0, previous = -1; index < count; index++) {
      const modulus = moduli[index] as number;
      distinct[listed] = modulus;
      listed += (previous - modulus) >>> 31;
      previous = modulus;
    }
    return listed;
  }

  /** As `Probes.bit`, but spelled out, so that the digest is read once for all moduli. */
  #findBits(words: Float64Array, first: number, count: number): void {
    const moduli = this.#moduli;
    const distinct = this.#distinct;
    const probed = this.#probed;
    const a = valueAt(words, first);
    const b = valueAt(words, first + 1);
    const c = valueAt(words, first + 2);
    const d = valueAt(words, first + 3);
    const e = valueAt(words, first + 4);
    const f = valueAt(words, first + 5);
    const g = valueAt(words, first + 6);
    const h = valueAt(words, first + 7);
    for (let index = 0; index < count; index++) {
      const at = distinct[index] as number;
      const high = a * valueAt(moduli, at) + b * valueAt(moduli, at + 1) + c * valueAt(moduli, at + 2);
      const middle = d * valueAt(moduli, at + 3) + e * valueAt(moduli, at + 4) + f * valueAt(moduli, at + 5);
      probed[at] = remainderOf(high + middle + (g * valueAt(moduli, at + 6) + h), valueAt(moduli, at + 7));
    }
  }

  /** Keeps the filters whose probed bit is set, and gives their number. */
  #dropMisses(count: number): number {
    const { starts, moduli } = this.#left;
    const bits = this.#bits;
    const probed = this.#probed;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const start = starts[index] as number;
      const modulus = moduli[index] as number;
      const bit = probed[modulus] as number;
      starts[kept] = start;
      moduli[kept] = modulus;
      kept += ((bits[start + (bit >>> 3)] as number) >> (7 - (bit & 7))) & 1;
    }
    return kept;
  }
}
