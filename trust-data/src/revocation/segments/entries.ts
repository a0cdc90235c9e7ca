// Records ordered by bucket, which is the leading bits of their key. A second file says where each bucket starts, and
// then the checksum of all that comes before each, by which any range of buckets can be checked.
import type { Segment } from '../manifest.js';
import { checksum, type FileReader, storeFile } from '../stored-file.js';
import { bitsFor, copyRecord, leadingBits, RECORD_BYTES, RECORD_WORDS, ROW_WORD, Scratch, wordAt } from './record.js';

export type EntryFiles = Pick<Segment, 'entries' | 'buckets'>;

const BUCKET_RECORDS = 48;

export const countOf = ({ entries }: EntryFiles): number => entries.bytes / RECORD_BYTES;

const sorted = new Scratch();
const found = new Scratch();

/** Stores `count` records. They come in parts that divide the keys into a power of two of equal ranges, in order. */
export function storeEntries(
  folder: string,
  count: number,
  parts: number,
  recordsOf: (part: number) => Uint32Array,
): EntryFiles {
  const bits = bitsFor(count, BUCKET_RECORDS);
  const starts = new Uint32Array(2 ** bits + 1);
  const checksums = new Uint32Array(starts.length);
  const bucketsInPart = 2 ** bits / parts;

  function* sortedParts(): Generator<Uint32Array> {
    for (let part = 0; part < parts; part++) {
      const first = part * bucketsInPart;
      const records = sortByBucket(recordsOf(part), bits, starts.subarray(first, first + bucketsInPart + 1));
      const offsetOf = (bucket: number): number => (wordAt(starts, bucket) - wordAt(starts, first)) * RECORD_WORDS;
      for (let bucket = first; bucket < first + bucketsInPart; bucket++) {
        const content = records.subarray(offsetOf(bucket), offsetOf(bucket + 1));
        checksums[bucket + 1] = checksum(content, wordAt(checksums, bucket));
      }
      yield records;
    }
  }
  const entries = storeFile(folder, 'entries', sortedParts());
  return { entries, buckets: storeFile(folder, 'buckets', [starts, checksums]) };
}

/** A counting sort. `starts` comes with the position of the part's first bucket, and is given all the others. */
function sortByBucket(records: Uint32Array, bits: number, starts: Uint32Array): Uint32Array {
  const buckets = starts.length - 1;
  const bucketAt = (at: number): number => leadingBits(wordAt(records, at), bits) & (buckets - 1);
  const next = new Uint32Array(buckets);
  for (let at = 0; at < records.length; at += RECORD_WORDS) {
    const bucket = bucketAt(at);
    next[bucket] = wordAt(next, bucket) + 1;
  }
  for (let bucket = 0; bucket < buckets; bucket++) {
    starts[bucket + 1] = wordAt(starts, bucket) + wordAt(next, bucket);
    next[bucket] = (wordAt(starts, bucket) - wordAt(starts, 0)) * RECORD_WORDS;
  }
  const target = sorted.take(records.length);
  for (let at = 0; at < records.length; at += RECORD_WORDS) {
    const bucket = bucketAt(at);
    copyRecord(records, at, target, wordAt(next, bucket));
    next[bucket] = wordAt(next, bucket) + RECORD_WORDS;
  }
  return target;
}

export class EntryReader {
  readonly #entries: FileReader;
  readonly #starts: Uint32Array;
  readonly #checksums: Uint32Array;
  readonly #bits: number;

  /** `buckets` is all of that file. */
  constructor(entries: FileReader, buckets: Buffer) {
    const words = new Uint32Array(buckets.buffer);
    this.#entries = entries;
    this.#starts = words.subarray(0, words.length / 2);
    this.#checksums = words.subarray(words.length / 2);
    this.#bits = Math.log2(this.#starts.length - 1);
  }

  /** The rows of the batches that list the hash in `wanted`. It takes one read. */
  rowsWith(wanted: Uint32Array): number[] {
    const key = wordAt(wanted, 0);
    const bucket = leadingBits(key, this.#bits);
    const records = found.take(this.#wordsIn(bucket, bucket));
    this.#read(bucket, bucket, records);
    const rows: number[] = [];
    for (let at = 0; at < records.length; at += RECORD_WORDS) {
      if (records[at] === key && isSameHash(records, at, wanted)) rows.push(wordAt(records, at + ROW_WORD));
    }
    return rows;
  }

  /** The records of every bucket that has keys which begin with the `bits` bits of `prefix`. */
  range(prefix: number, bits: number): { words: number; readInto(target: Uint32Array): void } {
    const first = leadingBits(prefix * 2 ** (32 - bits), this.#bits);
    const last = leadingBits((prefix + 1) * 2 ** (32 - bits) - 1, this.#bits);
    return { words: this.#wordsIn(first, last), readInto: (target) => this.#read(first, last, target) };
  }

  #wordsIn(firstBucket: number, lastBucket: number): number {
    return (wordAt(this.#starts, lastBucket + 1) - wordAt(this.#starts, firstBucket)) * RECORD_WORDS;
  }

  #read(firstBucket: number, lastBucket: number, target: Uint32Array): void {
    this.#entries.readInto(target, wordAt(this.#starts, firstBucket) * RECORD_BYTES);
    this.#entries.check(target, wordAt(this.#checksums, lastBucket + 1), wordAt(this.#checksums, firstBucket));
  }
}

const isSameHash = (records: Uint32Array, at: number, wanted: Uint32Array): boolean =>
  wanted.every((word, index) => records[at + index] === word);
