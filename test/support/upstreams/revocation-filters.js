// Writers for the revocation service's two filters, sharing no code with the product's readers.
import { createHash } from 'node:crypto';

const signed = (bytes) => BigInt.asIntN(bytes.length * 8, BigInt(`0x${bytes.toString('hex')}`));

/** By default it is wrong far less often than it claims, however few hashes it holds. */
export function bloomFilter(hashes, { rate = 1e-12, probes = 40, words = hashes.length * 2 + 2 } = {}) {
  const filter = Buffer.alloc(20 + words * 4);
  filter.writeInt16BE(1, 0);
  filter.writeInt8(probes, 2);
  filter.writeFloatBE(rate, 4);
  filter.writeInt32BE(hashes.length, 8);
  filter.writeInt32BE(hashes.length, 12);
  filter.writeInt32BE(words, 16);
  const size = BigInt(words * 32);
  for (const hash of hashes) {
    for (let probe = 0; probe < probes; probe++) {
      const remainder = signed(createHash('sha256').update(hash).update(Buffer.of(probe)).digest()) % size;
      const bit = Number(remainder < 0n ? remainder + size : remainder);
      filter[20 + Math.floor(bit / 8)] |= 0x80 >> (bit % 8);
    }
  }
  return filter;
}

/** With the original's defect: a number is written in as few bytes as it needs, and padded with zeros. */
export function partialHashList(hashes, { rate = 1e-12, size = 8 } = {}) {
  const header = Buffer.alloc(11);
  header.writeInt16BE(1, 0);
  header.writeFloatBE(rate, 2);
  header.writeInt32BE(hashes.length, 6);
  header.writeInt8(size, 10);
  const numbers = hashes.map((hash) => signed(hash.subarray(0, size))).sort((a, b) => Number(a - b));
  const prefixes = numbers.map((number) => {
    let bits = 8;
    while (BigInt.asIntN(bits, number) !== number) bits += 8;
    const hex = BigInt.asUintN(bits, number).toString(16);
    return Buffer.from(hex.padStart(size * 2, '0'), 'hex');
  });
  return Buffer.concat([header, ...prefixes]);
}
