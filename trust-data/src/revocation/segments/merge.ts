import type { Scope } from '../batch.js';
import type { Outline } from '../files/truncation.js';
import { type Segment, sumOf } from '../manifest.js';
import { storeFile, withFiles } from '../stored-file.js';
import { storeTable } from '../table.js';
import { type EntryFiles, EntryReader, storeEntries } from './entries.js';
import { addToBitmap, emptyBitmap } from './key-bitmap.js';
import { bitsFor, copyRecord, leadingBits, RECORD_WORDS, ROW_WORD, Scratch, wordAt } from './record.js';

export interface BatchRow extends Scope {
  id: string;
  count: number;
  /** Only in the row that marks a file of one batch a line as read. */
  outline?: Outline;
}

/** Entries with the table that their row numbers refer to. The row of a batch that is gone is null. */
export interface Run {
  files: EntryFiles[];
  rows: (BatchRow | null)[];
}

interface Input {
  reader: EntryReader;
  /** For each old row, its number in the merged table or `GONE`. */
  newRows: Int32Array;
}

const GONE = -1;
/** Small enough to be sorted within a processor's cache. */
const PART_RECORDS = 65_536;

export const liveIn = (rows: Run['rows']): number => sumOf(rows, (row) => row?.count ?? 0);

/** Writes the live entries of several runs as one segment, holding only a narrow range of keys at a time. */
export function mergeRuns(folder: string, runs: Run[], withBitmap: boolean): Segment {
  return withFiles(folder, (opened) => {
    const merged: BatchRow[] = [];
    const inputs = runs.flatMap(({ files, rows }) => {
      const newRows = Int32Array.from(rows, (row) => (row ? merged.push(row) - 1 : GONE));
      return files.map(({ entries, buckets }) => ({
        reader: new EntryReader(opened.open(entries), opened.open(buckets).readAll()),
        newRows,
      }));
    });
    const live = liveIn(merged);
    const bits = bitsFor(live, PART_RECORDS);
    const scratch = new Scratch();
    const bitmap = withBitmap ? emptyBitmap(live) : undefined;
    const files = storeEntries(folder, live, 2 ** bits, (part) => {
      const records = gather(inputs, part, bits, scratch);
      if (bitmap) addToBitmap(bitmap, records);
      return records;
    });
    const segment = { ...files, batches: storeTable(folder, 'batches', merged), live };
    return bitmap ? { ...segment, sieve: storeFile(folder, 'sieve', [bitmap]) } : segment;
  });
}

/** The live records whose keys begin with `prefix`, with their new row numbers. */
function gather(inputs: Input[], prefix: number, bits: number, scratch: Scratch): Uint32Array {
  const ranges = inputs.map(({ reader, newRows }) => ({ ...reader.range(prefix, bits), newRows }));
  const records = scratch.take(sumOf(ranges, ({ words }) => words));
  let filled = 0;
  for (const { words, readInto, newRows } of ranges) {
    const end = filled + words;
    readInto(records.subarray(filled, end));
    for (let at = filled; at < end; at += RECORD_WORDS) {
      const row = newRows[wordAt(records, at + ROW_WORD)] ?? GONE;
      if (row === GONE || leadingBits(wordAt(records, at), bits) !== prefix) continue;
      copyRecord(records, at, records, filled);
      records[filled + ROW_WORD] = row;
      filled += RECORD_WORDS;
    }
  }
  return records.subarray(0, filled);
}
