import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import type { HashType } from '#judging/revocation-lookup';
import { InputError } from '#shared/errors';
import { FileReader, isStoredName, type StoredFile } from './stored-file.js';

/** Some batches, with their entries ordered for lookup. */
export interface Segment {
  entries: StoredFile;
  buckets: StoredFile;
  batches: StoredFile;
  /** The key bitmap. Only the second segment has one, as it is small enough for each process's memory. */
  sieve?: StoredFile;
  /** The entries whose batches had been neither removed nor expired at the last update. */
  live: number;
}

/** The filters that a revocation service publishes for one signer. */
export interface SignerFilters {
  /** Null stands for any signer. */
  kid: string | null;
  hashTypes: HashType[];
  /** How many of a hash's leading hex digits choose its chunk. */
  digits: number;
  /** The filters, chunk by chunk. */
  slices: StoredFile;
  /** A table with each chunk's place in `slices`, which is all that a lookup without a hit needs. */
  places: StoredFile;
  /** A table that describes each chunk's filters. */
  chunks: StoredFile;
  entries: number;
}

/** A kid that a revocation service lists, but whose filters could not be copied. Null stands for any signer. */
export interface FailedKid {
  kid: string | null;
  cause: string;
}

/** One state of an index: plain JSON that names immutable files in a folder. An update takes effect when it is stored. */
export interface RevocationManifest {
  version: number;
  /** Oldest and largest first. */
  segments: Segment[];
  /** `etag` is the service's name for the state that was copied. */
  service?: { etag: string; signers: SignerFilters[]; failed?: FailedKid[] };
}

export const EMPTY_MANIFEST: RevocationManifest = { version: 1, segments: [] };

export function checkVersion({ version }: RevocationManifest): void {
  if (version === EMPTY_MANIFEST.version) return;
  throw new InputError(
    `the revocation index has format version ${version}, and this release reads version ${EMPTY_MANIFEST.version}`,
  );
}

function filesOf(manifest: RevocationManifest): StoredFile[] {
  checkVersion(manifest);
  return [
    ...manifest.segments.flatMap(({ entries, buckets, batches, sieve }) =>
      [entries, buckets, batches, sieve ?? []].flat(),
    ),
    ...(manifest.service?.signers ?? []).flatMap(({ slices, places, chunks }) => [slices, places, chunks]),
  ];
}

/** Throws unless every file is there at its full length. */
export function checkFiles(folder: string, manifest: RevocationManifest): void {
  for (const file of filesOf(manifest)) new FileReader(folder, file).close();
}

/**
 * Deletes what earlier states and abandoned updates left, so it must not run during an update of the same folder.
 * An index that is already open keeps working.
 */
export async function removeUnused(folder: string, keep: RevocationManifest[]): Promise<void> {
  const used = new Set(keep.flatMap(filesOf).map((file) => file.name));
  const names = await readdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return [];
    throw error;
  });
  for (const name of names) {
    if (isStoredName(name) && !used.has(name)) await rm(path.join(folder, name), { force: true });
  }
}

export const sumOf = <Item>(items: readonly Item[], amount: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + amount(item), 0);

export const entriesIn = ({ segments, service }: RevocationManifest): number =>
  sumOf(segments, ({ live }) => live) + sumOf(service?.signers ?? [], ({ entries }) => entries);
