// Stores lists as chunks of filters. A filter is made only if the previous publication has none of the same entries.
import { hash } from 'node:crypto';
import { CHUNKS_IN_PARTITION } from '#judging/filters/slices';
import { type ChunkIndex, decodeChunk, encodeChunk, type PublishedList } from '#judging/published';
import { sumOf } from '../revocation/manifest.js';
import type { PublicationStore, StoredChunk, StoredList, StoredPartition, StoredSlice } from './store.js';

/** This many entries take 64 MB. A partition is never divided, so it may add its own to them. */
const MAX_COLLECTED_ENTRIES = 4_000_000;
const MAX_WAITING_SLICES = 100_000;

export interface SliceSource extends Omit<StoredSlice, 'hash'> {
  /** Those that must be collected from the indexes before the filter can be made. */
  entries?: { slice: number; firstSlice: number; count: number };
  filter(): Uint8Array;
}

export interface ListSource extends Omit<PublishedList, 'index' | 'bytes'> {
  slicesOf(chunk: number): SliceSource[];
}

/** How a chunk comes about: it is there already, or is put together from the filters of `old` and `missing`. */
type Plan = { kept: StoredChunk | null } | { slices: SliceSource[]; missing: SliceSource[]; old?: StoredChunk };

interface Progress {
  partitions: string[];
  index: ChunkIndex;
  expires: number;
}

export async function storeLists(
  store: PublicationStore,
  sources: ListSource[],
  previous: StoredList[],
  collect: (slices: SliceSource[]) => Promise<void>,
): Promise<StoredList[]> {
  const lists = sources.map((source) => ({ source, progress: { partitions: [], index: [], expires: 0 } as Progress }));
  const unmatched = [...previous];
  const waiting: { plans: Plan[]; progress: Progress }[] = [];
  let missing: SliceSource[] = [];
  let [entries, slices] = [0, 0];

  async function storeWaiting(): Promise<void> {
    await collect(missing);
    for (const { plans, progress } of waiting.splice(0)) await storePartition(store, plans, progress);
    [missing, entries, slices] = [[], 0, 0];
  }

  for (const { source, progress } of lists) {
    const match = unmatched.findIndex((list) => isSameList(list, source));
    const [old] = match === -1 ? [] : unmatched.splice(match, 1);
    for (let partition = 0; partition < 16 ** (source.digits - 1); partition++) {
      const chunks = await store.readPartition(old?.partitions[partition]);
      const plans: Plan[] = [];
      for (let chunk = 0; chunk < CHUNKS_IN_PARTITION; chunk++) {
        const sliceSources = source.slicesOf(partition * CHUNKS_IN_PARTITION + chunk);
        const plan = await planChunk(store, sliceSources, chunks?.[chunk] ?? undefined);
        plans.push(plan);
        slices += sliceSources.length;
        if ('kept' in plan) continue;
        missing.push(...plan.missing);
        entries += sumOf(plan.missing, (slice) => slice.entries?.count ?? 0);
      }
      waiting.push({ plans, progress });
      if (entries > MAX_COLLECTED_ENTRIES || slices > MAX_WAITING_SLICES) await storeWaiting();
    }
  }
  await storeWaiting();

  const stored: StoredList[] = [];
  for (const { source, progress } of lists) {
    const { slicesOf: _, ...scope } = source;
    const { partitions, expires } = progress;
    const bytes = sumOf(progress.index, (chunk) => chunk?.bytes ?? 0);
    if (bytes)
      stored.push({ ...scope, index: await store.write(JSON.stringify(progress.index)), bytes, partitions, expires });
  }
  return stored;
}

const isSameList = (a: StoredList, b: ListSource): boolean =>
  a.country === b.country && a.kid === b.kid && a.digits === b.digits;

const nameOf = (slices: Omit<StoredSlice, 'hash'>[]): string =>
  slices.map(({ fingerprint, expires, country }) => `${fingerprint} ${expires} ${country}`).join();

async function planChunk(store: PublicationStore, slices: SliceSource[], previous?: StoredChunk): Promise<Plan> {
  if (slices.length === 0) return { kept: null };
  const old = previous && (await store.keep(previous)) ? previous : undefined;
  if (old && nameOf(old.slices) === nameOf(slices)) return { kept: old };
  const known = new Set(old?.slices.map(({ fingerprint }) => fingerprint));
  return { slices, missing: slices.filter(({ fingerprint }) => !known.has(fingerprint)), old };
}

async function storePartition(store: PublicationStore, plans: Plan[], progress: Progress): Promise<void> {
  const chunks: StoredPartition = [];
  for (const plan of plans) {
    const chunk = 'kept' in plan ? plan.kept : await storeChunk(store, plan.slices, plan.old);
    chunks.push(chunk);
    progress.index.push(chunk && { digest: chunk.digest, bytes: chunk.bytes });
    for (const { expires } of chunk?.slices ?? []) progress.expires = Math.max(progress.expires, expires);
  }
  progress.partitions.push((await store.write(JSON.stringify(chunks))).digest);
}

async function storeChunk(store: PublicationStore, sources: SliceSource[], old?: StoredChunk): Promise<StoredChunk> {
  const bytes = old ? await store.read(old.digest) : new Uint8Array();
  // The damaged file has been removed, so the next attempt makes all its filters.
  if (!bytes) throw new Error('a published file is damaged');
  const known = new Map(decodeChunk(bytes).map(({ filter }, index) => [old?.slices[index]?.fingerprint, filter]));
  const slices = sources.map(({ type, country, expires, fingerprint, filter }) => ({
    type,
    country,
    expires,
    fingerprint,
    filter: known.get(fingerprint) ?? filter(),
  }));
  return {
    ...(await store.write(encodeChunk(slices))),
    slices: slices.map(({ filter, ...slice }) => ({ ...slice, hash: hash('sha256', filter) })),
  };
}
