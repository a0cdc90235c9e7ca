// The two kinds of filter that a revocation service cuts its lists into. Their integers are big-endian.
import { hash as digest } from 'node:crypto';
import { HASH_BYTES } from '#judging/revocation-lookup';
import { InputError } from '#shared/errors';

interface FilterKind {
  /** Checks the form. `errorRate` is the chance of a hit for an unlisted hash that has the chunk's leading digits. */
  inspect(filter: Buffer, digits: number): { entries: number; errorRate: number };
  /** Prepares the search for one hash in any number of filters. */
  seek(hash: Buffer): (filter: Buffer) => boolean;
}

const BLOOM = { probes: 2, hashFunction: 3, claimedRate: 4, count: 12, words: 16, bits: 20 };
const LIST = { claimedRate: 2, prefixBytes: 10, prefixes: 11 };

const bloomFilter: FilterKind = {
  inspect(filter) {
    checkHeader(filter, BLOOM.bits);
    const bits = filter.subarray(BLOOM.bits);
    const probes = filter.readInt8(BLOOM.probes);
    if (filter[BLOOM.hashFunction] !== 0) throw new InputError('a Bloom filter uses an unknown hash function');
    if (probes < 1 || bits.length === 0 || bits.length !== filter.readInt32BE(BLOOM.words) * 4) {
      throw new InputError('a Bloom filter is malformed');
    }
    const realRate = (countSetBits(bits) / (bits.length * 8)) ** probes;
    return {
      entries: filter.readInt32BE(BLOOM.count),
      errorRate: Math.max(realRate, filter.readFloatBE(BLOOM.claimedRate)),
    };
  },

  seek(hash) {
    const probed: bigint[] = [];
    return (filter) => {
      const size = (filter.length - BLOOM.bits) * 8;
      for (let probe = 0; probe < filter.readInt8(BLOOM.probes); probe++) {
        const value = probed[probe] ?? probeValue(hash, probe);
        probed[probe] = value;
        const bit = (Number(value % BigInt(size)) + size) % size;
        if ((filter.readUInt8(BLOOM.bits + (bit >>> 3)) & (0x80 >> (bit & 7))) === 0) return false;
      }
      return true;
    };
  },
};

/** The writer takes the digest for a signed number, as Java does. */
const probeValue = (hash: Buffer, probe: number): bigint =>
  BigInt.asIntN(256, BigInt(`0x${digest('sha256', Buffer.concat([hash, Buffer.of(probe)]))}`));

function countSetBits(bytes: Buffer): number {
  let count = 0;
  for (const byte of bytes) for (let rest = byte; rest !== 0; rest &= rest - 1) count++;
  return count;
}

const partialHashList: FilterKind = {
  inspect(filter, digits) {
    checkHeader(filter, LIST.prefixes);
    const size = filter.readInt8(LIST.prefixBytes);
    const entries = (filter.length - LIST.prefixes) / size;
    if (size < 1 || size > HASH_BYTES || !Number.isInteger(entries)) {
      throw new InputError('a partial hash list is malformed');
    }
    // Everything in a chunk begins with the same digits, so those tell nothing apart.
    const realRate = entries / 2 ** (size * 8 - digits * 4);
    return { entries, errorRate: Math.max(realRate, filter.readFloatBE(LIST.claimedRate)) };
  },

  seek: (hash) => (filter) => {
    const prefix = hash.subarray(0, filter.readInt8(LIST.prefixBytes));
    return lists(filter, prefix) || (prefix[0] === 0xff && lists(filter, asMiswritten(prefix)));
  },
};

/** Not a binary search: the miswritten prefixes are out of order. */
function lists(filter: Buffer, prefix: Buffer): boolean {
  for (let at = filter.indexOf(prefix, LIST.prefixes); at !== -1; at = filter.indexOf(prefix, at + 1)) {
    if ((at - LIST.prefixes) % prefix.length === 0) return true;
  }
  return false;
}

/** The EU's writer drops the leading ff bytes that a negative number can do without, and pads with zeros. */
function asMiswritten(prefix: Buffer): Buffer {
  let dropped = 0;
  while (prefix[dropped] === 0xff && (prefix[dropped + 1] ?? 0) >= 0x80) dropped++;
  return Buffer.from(prefix).fill(0, 0, dropped);
}

function checkHeader(filter: Buffer, bytes: number): void {
  if (filter.length < bytes) throw new InputError('a filter is shorter than its header');
  const version = filter.readInt16BE(0);
  if (version !== 1) throw new InputError(`a filter has the unknown version ${version}`);
}

export const FILTERS = { BLOOMFILTER: bloomFilter, VARHASHLIST: partialHashList };
export type FilterType = keyof typeof FILTERS;
