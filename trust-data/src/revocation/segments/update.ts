import { rm } from 'node:fs/promises';
import path from 'node:path';
import { HASH_BYTES } from '#judging/revocation-lookup';
import type { Batch, Scope } from '../batch.js';
import { checkFiles, EMPTY_MANIFEST, type RevocationManifest, type Segment, sumOf } from '../manifest.js';
import { withFiles } from '../stored-file.js';
import { readRows, storeTable } from '../table.js';
import { countOf, storeEntries } from './entries.js';
import { type BatchRow, liveIn, mergeRuns, type Run } from './merge.js';
import { RECORD_WORDS, ROW_WORD, writeHash } from './record.js';

/** New entries are sorted and set aside on disk in lots of this many. */
const PENDING_RECORDS = 1_000_000;
/**
 * Each segment slows a lookup, so there are at most two. The first takes in the second only if it is smaller
 * than this, or less than `SIZE_RATIO` times as large.
 */
const MIN_UNMERGED_ENTRIES = 500_000;
const SIZE_RATIO = 16;
/** A segment is rewritten when less of it is live, which bounds the disk space of a live entry. */
const LEAST_LIVE_SHARE = 0.75;

interface StoredRun extends Run {
  segment: Segment;
}

/**
 * One change to an index. It only ever adds files, so dropping it or dying leaves `previous` whole.
 * It blocks its thread: run it away from the one that serves requests. `now` is in seconds.
 */
export class IndexUpdate {
  readonly #stored: StoredRun[];
  readonly #added: Run = { files: [], rows: [] };
  readonly #rowsById = new Map<string, BatchRow[]>();
  readonly #removed = new Set<BatchRow>();
  readonly #pending = new Uint32Array(PENDING_RECORDS * RECORD_WORDS);
  #pendingWords = 0;
  #openCount = 0;

  constructor(
    private readonly folder: string,
    previous: RevocationManifest = EMPTY_MANIFEST,
    private readonly now: number,
  ) {
    checkFiles(folder, previous);
    this.#stored = previous.segments.map((segment) => ({
      segment,
      files: [segment],
      rows: withFiles(folder, (files) => readRows<BatchRow | null>(files.open(segment.batches))),
    }));
    for (const { rows } of this.#stored) for (const row of rows) if (row) this.#register(row);
  }

  has(batchId: string): boolean {
    return this.#rowsById.has(batchId);
  }

  batchIds(): string[] {
    return [...this.#rowsById.keys()];
  }

  rowsOf(batchId: string): readonly BatchRow[] {
    return this.#rowsById.get(batchId) ?? [];
  }

  /** Replaces any batch of the same id. */
  add(batchId: string, batch: Batch): void {
    this.remove(batchId);
    this.addHashes(batch.hashes);
    this.endBatch(batchId, batch);
  }

  /** Adds to a batch that comes in pieces. Its scope may be known only at its end. */
  addHashes(hashes: Buffer): void {
    for (let offset = 0; offset < hashes.length; offset += HASH_BYTES) {
      if (this.#pendingWords === this.#pending.length) this.#setPendingAside();
      writeHash(hashes, offset, this.#pending, this.#pendingWords);
      this.#pending[this.#pendingWords + ROW_WORD] = this.#added.rows.length;
      this.#pendingWords += RECORD_WORDS;
    }
    this.#openCount += hashes.length / HASH_BYTES;
  }

  /** Batches that are ended under one id are removed together. */
  endBatch(id: string, { country, kid, hashType, expires }: Scope, outline?: BatchRow['outline']): void {
    const row = { id, country, kid, hashType, expires, count: this.#openCount, outline };
    this.#openCount = 0;
    this.#added.rows.push(row);
    this.#register(row);
  }

  remove(batchId: string): void {
    for (const row of this.rowsOf(batchId)) this.#removed.add(row);
    this.#rowsById.delete(batchId);
  }

  /** Writes the new state. If nothing has changed, its manifest equals the previous one. */
  async finish(): Promise<RevocationManifest> {
    this.#setPendingAside();
    const stored = this.#stored.map((run) => this.#withoutRemoved(run)).filter(hasBatches);
    const added = [this.#withoutRemoved(this.#added)].filter(hasBatches);
    const keep = countUnmerged(stored, added);
    const segments = stored.slice(0, keep).map((run) => this.#keep(run));
    const merging = [...stored.slice(keep), ...added];
    if (merging.length > 0) segments.push(mergeRuns(this.folder, merging, keep > 0));
    for (const { entries, buckets } of this.#added.files) {
      for (const { name } of [entries, buckets]) await rm(path.join(this.folder, name));
    }
    return { ...EMPTY_MANIFEST, segments };
  }

  #register(row: BatchRow): void {
    const others = this.#rowsById.get(row.id);
    if (row.expires < this.now) this.#removed.add(row);
    else if (others) others.push(row);
    else this.#rowsById.set(row.id, [row]);
  }

  #setPendingAside(): void {
    if (this.#pendingWords === 0) return;
    const records = this.#pending.subarray(0, this.#pendingWords);
    this.#added.files.push(storeEntries(this.folder, records.length / RECORD_WORDS, 1, () => records));
    this.#pendingWords = 0;
  }

  #withoutRemoved<Kind extends Run>(run: Kind): Kind & { changed: boolean } {
    const rows = run.rows.map((row) => (row && this.#removed.has(row) ? null : row));
    return { ...run, rows, changed: rows.some((row, index) => row !== run.rows[index]) };
  }

  /** Removing batches from a segment rewrites only its table. */
  #keep({ segment, rows, changed }: StoredRun & { changed: boolean }): Segment {
    return changed ? { ...segment, batches: storeTable(this.folder, 'batches', rows), live: liveIn(rows) } : segment;
  }
}

const hasBatches = ({ rows }: Run): boolean => rows.some(Boolean);

/** How many of the oldest segments stay as they are. The others are merged with what has been added. */
function countUnmerged(stored: StoredRun[], added: Run[]): number {
  const runs = [...stored, ...added];
  const firstMerged = stored.findIndex(({ segment, rows }, index) => {
    const live = liveIn(rows);
    if (live < countOf(segment) * LEAST_LIVE_SHARE) return true;
    const later = runs.slice(index + 1);
    if (later.length === 0) return false;
    return index > 0 || live < Math.max(MIN_UNMERGED_ENTRIES, sumOf(later, (run) => liveIn(run.rows)) * SIZE_RATIO);
  });
  return firstMerged === -1 ? stored.length : firstMerged;
}
