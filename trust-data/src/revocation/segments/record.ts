// An entry is stored as five 32-bit words: its key, the other three words of its hash, and the row of its batch.
export const RECORD_WORDS = 5;
export const RECORD_BYTES = RECORD_WORDS * 4;
export const ROW_WORD = 4;

/**
 * The key replaces the hash's first word and loses nothing, as each step can be undone. It depends on all 16 bytes,
 * so that made-up hashes, such as a counter, fill the buckets as evenly as real ones.
 */
export function writeHash(hashes: Buffer, offset: number, records: Uint32Array, at: number): void {
  let key = 0;
  for (let word = ROW_WORD - 1; word >= 0; word--) {
    const value = hashes.readInt32LE(offset + word * 4);
    records[at + word] = value;
    key = scramble(key ^ value);
  }
  records[at] = key;
}

/** The hash's first word, which `writeHash` replaced. */
export function firstWordAt(records: Uint32Array, at: number): number {
  let key = 0;
  for (let word = ROW_WORD - 1; word > 0; word--) key = scramble(key ^ wordAt(records, at + word));
  return unscramble(wordAt(records, at)) ^ key;
}

function unscramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x7ed1b41d);
  const twice = Math.imul(once ^ (once >>> 13) ^ (once >>> 26), 0xa5cb9243);
  return twice ^ (twice >>> 16);
}

export function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Typed arrays are only ever read within their bounds here. */
export const wordAt = (words: Uint32Array | Int32Array, index: number): number => words[index] as number;

export function copyRecord(source: Uint32Array, from: number, target: Uint32Array, to: number): void {
  for (let word = 0; word < RECORD_WORDS; word++) target[to + word] = wordAt(source, from + word);
}

/** How many of a key's leading bits divide `count` records into groups of at most `size`, on average. */
export const bitsFor = (count: number, size: number): number => Math.max(1, Math.ceil(Math.log2(count / size)));

export const leadingBits = (key: number, bits: number): number => key >>> (32 - bits);

/** Room for records that is used again and again, because large buffers are slow to be collected. */
export class Scratch {
  #words = new Uint32Array(0);

  take(words: number): Uint32Array {
    if (words > this.#words.length) this.#words = new Uint32Array(Math.ceil(words * 1.1));
    return this.#words.subarray(0, words);
  }
}
