// The entries of revocation indexes, regrouped for publishing: into a list for each state and signer, each list into
// chunks, and each chunk into a slice for each day of expiry. An index is in another order, and too large to hold. So
// one pass over it takes a fingerprint of each slice, and later passes collect the entries of those that are wanted.
import { setImmediate } from 'node:timers/promises';
import { writeBloomFilter } from '#judging/filters/bloom';
import { Probes } from '#judging/filters/probes';
import { HASH_BYTES, type HashType } from '#judging/revocation-lookup';
import type { Segment } from '../revocation/manifest.js';
import { countOf, EntryReader } from '../revocation/segments/entries.js';
import type { BatchRow } from '../revocation/segments/merge.js';
import {
  bitsFor,
  firstWordAt,
  RECORD_WORDS,
  ROW_WORD,
  Scratch,
  scramble,
  wordAt,
} from '../revocation/segments/record.js';
import { simdDigests } from '../revocation/simd-digests.js';
import type { OpenFiles } from '../revocation/stored-file.js';
import { readRows } from '../revocation/table.js';
import type { ListSource, SliceSource } from './lists.js';

/** The EU service's defaults: the most entries for POINT mode, and for VECTOR mode. */
const MODE_LIMITS = [100_000, 1_600_000];
const MINUTES_IN_DAY = 1440;
const LAST_MINUTE = Date.UTC(9999, 0) / 60_000;
const RECORDS_IN_READ = 65_536;
/** A slice's summary: its number of entries, its latest expiry in minutes, and two sums over its hashes. */
const SUMMARY = { count: 0, expiry: 1, firstSum: 2, secondSum: 3, words: 4 };
const UNWANTED = -1;

const probes = new Probes(simdDigests);

interface Group {
  country: string;
  kid: string | null;
  rows: BatchRow[];
}

/** Where a batch's entries go. Slices are numbered across all lists, and the batch has one in each chunk. */
interface Target {
  firstSlice: number;
  slicesInChunk: number;
  digits: number;
  expiry: number;
}

/** Rounding up, unlike the EU's service, keeps a client from dropping a revocation early. */
const expiryOf = ({ expires }: BatchRow): number => Math.min(Math.ceil(expires / 60), LAST_MINUTE);
const dayOf = (row: BatchRow): number => Math.ceil(expiryOf(row) / MINUTES_IN_DAY);

export class BatchLists {
  readonly lists: ListSource[];
  readonly #segments: { reader: EntryReader; bits: number; targets: (Target | undefined)[] }[];
  readonly #summaries: Uint32Array;
  /** For each wanted slice, where its next hash goes in `#hashes`. */
  readonly #next: Int32Array;
  readonly #records = new Scratch();
  readonly #collected = new Scratch();
  #hashes: Uint32Array = new Uint32Array();
  #slices = 0;

  constructor(segments: { files: OpenFiles; segment: Segment }[], now: number) {
    const opened = segments.map(({ files, segment }) => ({
      reader: new EntryReader(files.open(segment.entries), files.open(segment.buckets).readAll()),
      bits: bitsFor(countOf(segment), RECORDS_IN_READ),
      rows: readRows<BatchRow | null>(files.open(segment.batches)),
    }));
    const groups = new Map<string, Group>();
    for (const row of opened.flatMap(({ rows }) => rows)) {
      if (!row?.count || row.expires < now) continue;
      // In JSON, any signer differs from a kid that is the text "null".
      const name = JSON.stringify([row.country, row.kid]);
      const group = groups.get(name) ?? { country: row.country, kid: row.kid, rows: [] };
      groups.set(name, group);
      group.rows.push(row);
    }
    const targets = new Map<BatchRow | null, Target>();
    this.lists = [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => this.#toList(group, targets));
    this.#segments = opened.map(({ rows, ...rest }) => ({ ...rest, targets: rows.map((row) => targets.get(row)) }));
    this.#summaries = new Uint32Array(this.#slices * SUMMARY.words);
    this.#next = new Int32Array(this.#slices);
  }

  /** Comes before any list is asked for its slices. */
  summarise(): Promise<void> {
    const summaries = this.#summaries;
    const add = (index: number, amount: number): void => {
      summaries[index] = wordAt(summaries, index) + amount;
    };
    return this.#scan((records, at, firstWord, slice, { expiry }) => {
      const start = slice * SUMMARY.words;
      // The key is one mix of all the hash's words, and this is another.
      let mixed = scramble(firstWord);
      for (let word = 1; word < ROW_WORD; word++) mixed = scramble(mixed ^ wordAt(records, at + word));
      add(start + SUMMARY.count, 1);
      add(start + SUMMARY.firstSum, wordAt(records, at));
      add(start + SUMMARY.secondSum, mixed);
      summaries[start + SUMMARY.expiry] = Math.max(wordAt(summaries, start + SUMMARY.expiry), expiry);
    });
  }

  /** Reads the entries of these slices, in place of those collected before. Only then can their filters be made. */
  async collect(slices: SliceSource[]): Promise<void> {
    const next = this.#next.fill(UNWANTED);
    const firstSlices = new Set<number>();
    let words = 0;
    for (const { entries } of slices) {
      if (!entries) continue;
      next[entries.slice] = words;
      firstSlices.add(entries.firstSlice);
      words += entries.count * ROW_WORD;
    }
    if (words === 0) return;
    const hashes = this.#collected.take(words);
    this.#hashes = hashes;
    await this.#scan((records, at, firstWord, slice) => {
      const to = wordAt(next, slice);
      if (to === UNWANTED) return;
      hashes[to] = firstWord;
      for (let word = 1; word < ROW_WORD; word++) hashes[to + word] = wordAt(records, at + word);
      next[slice] = to + ROW_WORD;
    }, firstSlices);
  }

  #toList({ country, kid, rows }: Group, targets: Map<BatchRow | null, Target>): ListSource {
    const entries = rows.reduce((sum, { count }) => sum + count, 0);
    const digits = 1 + MODE_LIMITS.filter((limit) => entries > limit).length;
    const days = [...new Set(rows.map(dayOf))].sort((a, b) => a - b);
    const first = this.#slices;
    this.#slices += days.length * 16 ** digits;
    for (const row of rows) {
      const firstSlice = first + days.indexOf(dayOf(row));
      targets.set(row, { firstSlice, slicesInChunk: days.length, digits, expiry: expiryOf(row) });
    }
    return {
      country,
      kid,
      hashTypes: [...new Set<HashType>(rows.map(({ hashType }) => hashType))].sort(),
      digits,
      slicesOf: (chunk) => days.flatMap((_, day) => this.#toSlice(first + day, chunk * days.length, country) ?? []),
    };
  }

  #toSlice(firstSlice: number, offset: number, country: string): SliceSource | undefined {
    const slice = firstSlice + offset;
    const summary = this.#summaries.subarray(slice * SUMMARY.words, (slice + 1) * SUMMARY.words);
    const count = wordAt(summary, SUMMARY.count);
    if (count === 0) return undefined;
    return {
      type: 'BLOOMFILTER',
      country,
      expires: wordAt(summary, SUMMARY.expiry) * 60,
      fingerprint: Buffer.from(summary.slice().buffer).toString('base64url'),
      entries: { slice, firstSlice, count },
      filter: () => {
        const end = wordAt(this.#next, slice) * Uint32Array.BYTES_PER_ELEMENT;
        return writeBloomFilter(
          new Uint8Array(this.#hashes.buffer, end - count * HASH_BYTES, count * HASH_BYTES),
          probes,
        );
      },
    };
  }

  /** With `firstSlices`, it passes over the batches of all other lists and days, which is much faster. */
  async #scan(
    visit: (records: Uint32Array, at: number, firstWord: number, slice: number, target: Target) => void,
    firstSlices?: Set<number>,
  ): Promise<void> {
    for (const { reader, bits, targets: all } of this.#segments) {
      const targets = all.map((target) =>
        target && firstSlices?.has(target.firstSlice) !== false ? target : undefined,
      );
      for (let part = 0; part < 2 ** bits; part++) {
        const { words, readInto } = reader.range(part, bits);
        const records = this.#records.take(words);
        readInto(records);
        for (let at = 0; at < words; at += RECORD_WORDS) {
          const target = targets[wordAt(records, at + ROW_WORD)];
          if (!target) continue;
          const firstWord = firstWordAt(records, at);
          // Words are little-endian, so the hash's first byte is the lowest.
          const chunk = (((firstWord & 0xff) << 8) | ((firstWord >>> 8) & 0xff)) >> (16 - target.digits * 4);
          visit(records, at, firstWord, target.firstSlice + chunk * target.slicesInChunk, target);
        }
        // The process must get to hear that its parent has gone.
        await setImmediate();
      }
    }
  }
}
