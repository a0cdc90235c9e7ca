// The partial hash list of the EU's revocation distribution service: the first few bytes of each hash.
import { InputError } from '#shared/errors';
import { HASH_BYTES } from '../revocation-lookup.js';
import { type Filter, readHeader } from './filter.js';
import type { Probes } from './probes.js';

const AT = { claimedRate: 2, prefixBytes: 10, prefixes: 11 };

export class PartialHashList implements Filter {
  readonly entries: number;
  readonly #prefixes: Uint8Array;
  readonly #size: number;
  readonly #claimedRate: number;

  constructor(filter: Uint8Array) {
    const header = readHeader(filter, AT.prefixes);
    this.#prefixes = filter.subarray(AT.prefixes);
    this.#size = header.getInt8(AT.prefixBytes);
    this.#claimedRate = header.getFloat32(AT.claimedRate);
    this.entries = this.#prefixes.length / this.#size;
    if (this.#size < 1 || this.#size > HASH_BYTES || !Number.isInteger(this.entries)) {
      throw new InputError('a partial hash list is malformed');
    }
  }

  errorRate(digits: number): number {
    // Everything in a chunk begins with the same digits, so those tell nothing apart.
    return Math.max(this.entries / 2 ** (this.#size * 8 - digits * 4), this.#claimedRate);
  }

  mayHold({ hash }: Probes): boolean {
    const prefix = hash.subarray(0, this.#size);
    return this.#lists(prefix) || (prefix[0] === 0xff && this.#lists(asMiswritten(prefix)));
  }

  /** This is no binary search, because the miswritten prefixes are out of order. */
  #lists(prefix: Uint8Array): boolean {
    for (let start = 0; start < this.#prefixes.length; start += prefix.length) {
      let left = prefix.length;
      while (left > 0 && this.#prefixes[start + left - 1] === prefix[left - 1]) left--;
      if (left === 0) return true;
    }
    return false;
  }
}

/** The EU's writer drops the leading ff bytes that a negative number can do without, and pads with zeros. */
function asMiswritten(prefix: Uint8Array): Uint8Array {
  let dropped = 0;
  while (prefix[dropped] === 0xff && (prefix[dropped + 1] ?? 0) >= 0x80) dropped++;
  return Uint8Array.from(prefix).fill(0, 0, dropped);
}
