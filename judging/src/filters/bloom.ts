// The Bloom filter of the EU's revocation distribution service, as dgc-bloomfilter writes it.
import { InputError } from '#shared/errors';
import { HASH_BYTES } from '../revocation-lookup.js';
import { type Filter, readHeader, viewOf } from './filter.js';
import { Modulus, type Probes } from './probes.js';

const AT = { probes: 2, hashFunction: 3, claimedRate: 4, planned: 8, count: 12, words: 16, bits: 20 };
/** The EU service's default, and the worst that a published filter may really have. */
const TARGET_RATE = 1e-12;
const MAX_RATE = 1e-10;

export class BloomFilter implements Filter {
  readonly entries: number;
  readonly bits: Uint8Array;
  readonly probes: number;
  readonly modulus: Modulus;
  readonly #claimedRate: number;

  constructor(filter: Uint8Array) {
    const header = readHeader(filter, AT.bits);
    this.entries = header.getInt32(AT.count);
    this.bits = filter.subarray(AT.bits);
    this.probes = header.getInt8(AT.probes);
    this.#claimedRate = header.getFloat32(AT.claimedRate);
    if (filter[AT.hashFunction] !== 0) throw new InputError('a Bloom filter uses an unknown hash function');
    if (this.probes < 1 || this.bits.length === 0 || this.bits.length !== header.getInt32(AT.words) * 4) {
      throw new InputError('a Bloom filter is malformed');
    }
    this.modulus = new Modulus(this.bits.length * 8);
  }

  errorRate(): number {
    let set = 0;
    for (const byte of this.bits) for (let rest = byte; rest !== 0; rest &= rest - 1) set++;
    return Math.max((set / this.modulus.size) ** this.probes, this.#claimedRate);
  }

  mayHold(sought: Probes): boolean {
    for (let probe = 0; probe < this.probes; probe++) {
      const bit = sought.bit(probe, this.modulus);
      if (((this.bits[bit >>> 3] as number) & (0x80 >> (bit & 7))) === 0) return false;
    }
    return true;
  }
}

/** The filter of `hashes`, which stand end to end. A very small one can come out too full by chance, and is redone. */
export function writeBloomFilter(hashes: Uint8Array, added: Probes): Uint8Array {
  for (let rate = TARGET_RATE; ; rate /= 100) {
    const filter = writeFor(hashes, Math.fround(rate), added);
    if (new BloomFilter(filter).errorRate() <= MAX_RATE) return filter;
  }
}

function writeFor(hashes: Uint8Array, rate: number, added: Probes): Uint8Array {
  const count = hashes.length / HASH_BYTES;
  const bytes = Math.floor(Math.ceil((-count * Math.log(rate)) / Math.LN2 ** 2) / 8) + 1;
  // This rounds up by more than it needs to, exactly as the EU's writer does.
  const words = Math.floor(bytes / 4) + (bytes % 4);
  const probes = Math.round(((words * 32) / count) * Math.LN2);

  const filter = new Uint8Array(AT.bits + words * 4);
  const header = viewOf(filter);
  header.setInt16(0, 1);
  header.setInt8(AT.probes, probes);
  header.setFloat32(AT.claimedRate, rate);
  header.setInt32(AT.planned, count);
  header.setInt32(AT.count, count);
  header.setInt32(AT.words, words);

  const modulus = new Modulus(words * 32);
  for (let offset = 0; offset < hashes.length; offset += HASH_BYTES) {
    added.of(hashes.subarray(offset, offset + HASH_BYTES));
    for (let probe = 0; probe < probes; probe++) {
      const bit = added.bit(probe, modulus);
      const index = AT.bits + (bit >>> 3);
      filter[index] = (filter[index] as number) | (0x80 >> (bit & 7));
    }
  }
  return filter;
}
