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
  readonly weights = new Float64Array(DIGITS);

  constructor(readonly size: number) {
    for (let digit = DIGITS - 1, weight = 1; digit >= 0; digit--) {
      this.weights[digit] = weight;
      weight = (weight * 0x10000) % size;
    }
  }
}

/** The probes of one hash at a time. Each digest is computed once, however many filters ask for it. */
export class Probes {
  hash: Uint8Array = new Uint8Array();
  readonly #digits = new Float64Array(MAX_PROBES * DIGITS);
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
    const digits = this.#digits;
    const first = probe * DIGITS;
    // Two sums need not wait for each other.
    let even = 0;
    let odd = 0;
    for (let digit = 0; digit < DIGITS; digit += 2) {
      even += (digits[first + digit] as number) * (weights[digit] as number);
      odd += (digits[first + digit + 1] as number) * (weights[digit + 1] as number);
    }
    return (even + odd - Math.floor((even + odd) / size) * size) | 0;
  }

  #computeNext(): void {
    const digests = this.digests(this.hash, this.#computed);
    const count = digests.length / WORDS;
    const digits = this.#digits;
    for (let digest = 0; digest < count; digest++) {
      const first = this.#computed++ * DIGITS;
      for (let word = 0; word < WORDS; word++) {
        const value = digests[word * count + digest] as number;
        // The EU's writer takes the digest for a signed number, as Java does, so the first digit keeps its sign.
        digits[first + word * 2] = word === 0 ? value >> 16 : value >>> 16;
        digits[first + word * 2 + 1] = value & 0xffff;
      }
    }
  }
}
