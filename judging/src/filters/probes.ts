// A Bloom filter's probes: SHA-256 of a 16-byte hash and the probe's number, as a signed integer, modulo the filter's
// size. The remainder is taken without BigInt, which would cost more than the hashing.
import { sha256 } from '#crypto';

/** Gives the digests of one or more probes, from `first` on: the first 32-bit word of each, then the second, and so on. */
export type Digests = (hash: Uint8Array, first: number) => Int32Array;

export const oneDigest: Digests = (hash, probe) => {
  const digest = sha256(Uint8Array.of(...hash, probe));
  const view = new DataView(digest.buffer, digest.byteOffset);
  return Int32Array.from({ length: WORDS }, (_, word) => view.getInt32(word * 4));
};

const MAX_PROBES = 128;
export const WORDS = 8;
/** Eight words times weights below this add up to less than 2^53, so floating point is exact. */
export const MAX_WEIGHT = 2 ** 17;

export const remainderOf = (sum: number, size: number): number => sum - Math.floor(sum / size) * size;

/** A filter's size in bits, prepared for taking remainders. */
export class Modulus {
  /** What each of a digest's words is worth, in two parts: `high * MAX_WEIGHT + low`. */
  readonly low = new Float64Array(WORDS);
  readonly high = new Float64Array(WORDS);

  constructor(readonly size: number) {
    for (let word = WORDS - 1, weight = 1; word >= 0; word--) {
      this.low[word] = weight % MAX_WEIGHT;
      this.high[word] = Math.floor(weight / MAX_WEIGHT);
      weight = (((weight * 0x10000) % size) * 0x10000) % size;
    }
  }
}

/** The probes of one hash at a time. Each digest is computed once, however many filters ask for it. */
export class Probes {
  hash: Uint8Array = new Uint8Array();
  readonly #words = new Float64Array(MAX_PROBES * WORDS);
  #computed = 0;

  constructor(private readonly digests: Digests = oneDigest) {}

  of(hash: Uint8Array): this {
    this.hash = hash;
    this.#computed = 0;
    return this;
  }

  /** The words of each digest in turn, at least as far as this probe's. */
  wordsUpTo(probe: number): Float64Array {
    while (this.#computed <= probe) this.#computeNext();
    return this.#words;
  }

  /** The number of the bit that a probe looks at. */
  bit(probe: number, { size, low, high }: Modulus): number {
    const words = this.wordsUpTo(probe);
    const highPart = size > MAX_WEIGHT ? remainderOf(weigh(words, probe * WORDS, high), size) * MAX_WEIGHT : 0;
    return remainderOf(highPart + weigh(words, probe * WORDS, low), size) | 0;
  }

  #computeNext(): void {
    const digests = this.digests(this.hash, this.#computed);
    const count = digests.length / WORDS;
    const words = this.#words;
    for (let digest = 0; digest < count; digest++) {
      const first = this.#computed++ * WORDS;
      // The EU's writer takes the digest for a signed number, as Java does, so the first word keeps its sign.
      words[first] = digests[digest] as number;
      for (let word = 1; word < WORDS; word++) words[first + word] = (digests[word * count + digest] as number) >>> 0;
    }
  }
}

function weigh(words: Float64Array, first: number, weights: Float64Array): number {
  let sum = 0;
  for (let word = 0; word < WORDS; word++) sum += (words[first + word] as number) * (weights[word] as number);
  return sum;
}
