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
const WORDS = 8;
/** A digest is kept as 16-bit digits, so that a sum of digits times weights stays below 2^53. */
const DIGITS = 16;

/** A filter's size in bits, prepared for taking remainders. */
export class Modulus {
  /** What each of a digest's digits is worth. */
  readonly weights: number[] = [];

  constructor(readonly size: number) {
    for (let weight = 1; this.weights.length < DIGITS; weight = (weight * 0x10000) % size) this.weights.unshift(weight);
  }
}

/** The probes of one hash at a time. Each digest is computed once, however many filters ask for it. */
export class Probes {
  hash: Uint8Array = new Uint8Array();
  readonly #words = new Int32Array(MAX_PROBES * WORDS);
  #computed = 0;

  constructor(private readonly digests: Digests = oneDigest) {}

  of(hash: Uint8Array): this {
    this.hash = hash;
    this.#computed = 0;
    return this;
  }

  /** The number of the bit that a probe looks at. */
  bit(probe: number, { size, weights }: Modulus): number {
    while (this.#computed <= probe) this.#computeNext();
    const words = this.#words;
    let high = 0;
    let low = 0;
    for (let index = 0; index < WORDS; index++) {
      const word = words[probe * WORDS + index] as number;
      // The EU's writer takes the digest for a signed number, as Java does, so the first digit keeps its sign.
      high += (index === 0 ? word >> 16 : word >>> 16) * (weights[index * 2] as number);
      low += (word & 0xffff) * (weights[index * 2 + 1] as number);
    }
    return high + low - Math.floor((high + low) / size) * size;
  }

  #computeNext(): void {
    const digests = this.digests(this.hash, this.#computed);
    const count = digests.length / WORDS;
    const words = this.#words;
    for (let digest = 0; digest < count; digest++) {
      const first = this.#computed++ * WORDS;
      for (let word = 0; word < WORDS; word++) words[first + word] = digests[word * count + digest] as number;
    }
  }
}
