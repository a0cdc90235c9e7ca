// Makes the filters of the sources' latest copies. It blocks its thread for long, so it runs in a child process.
import { hash } from 'node:crypto';
import { hasSurelyExpired } from '#judging/filters/slices';
import type { Signer } from '#judging/signer';
import type { IncompleteData } from '#judging/snapshot';
import type { SignerFilters } from '../revocation/manifest.js';
import type { ChunkRow } from '../revocation/service/chunks.js';
import { DamagedIndexError, OpenFiles } from '../revocation/stored-file.js';
import { readRow } from '../revocation/table.js';
import { type CachedCopy, SourceCache } from '../sources/cache/source-cache.js';
import { mergeCopies } from '../sources/copy.js';
import { BatchLists } from './batch-lists.js';
import { type ListSource, storeLists } from './lists.js';
import { type ListedKid, type Publication, PublicationStore, type StoredList } from './store.js';

/** A device or a cache may still ask for the files of a publication that has been replaced. */
const KEEP_UNUSED_MS = 3_600_000;

interface OpenSource {
  id: string;
  cache: SourceCache;
  cached: CachedCopy;
  files: OpenFiles;
}

/** `sourceIds` are those of the signers and the revocations. A failure leaves the previous publication whole. */
export async function publishFilters(dataDir: string, sourceIds: string[]): Promise<void> {
  const startedAt = Date.now();
  const store = new PublicationStore(dataDir, sourceIds);
  const previous = await store.latest();
  const sources: OpenSource[] = [];
  try {
    for (const id of sourceIds) sources.push(await openSource(dataDir, id));
    const lists = await storeListsOf(sources, store, previous?.lists ?? []);
    const { signers, incomplete: all = [] } = mergeCopies(sources.map(({ cached }) => cached.copy));
    const incomplete = all.filter(({ data }) => data === 'revocations');
    await store.commit({
      sources: Object.fromEntries(sources.map(({ id, cached: { digest, checkedAt } }) => [id, { digest, checkedAt }])),
      startedAt,
      finishedAt: Date.now(),
      incomplete,
      lists,
      kids: listKids(lists, signers, incomplete, previous),
    });
  } catch (error) {
    const damaged = error instanceof DamagedIndexError && sources.find(({ files }) => files.has(error.file));
    if (damaged) await damaged.cache.markDamaged(damaged.cached);
    throw error;
  } finally {
    for (const { files } of sources) files.close();
  }
  await store.removeUnusedSince(Math.min(previous?.startedAt ?? startedAt, startedAt) - KEEP_UNUSED_MS);
}

async function openSource(dataDir: string, id: string): Promise<OpenSource> {
  const cache = new SourceCache(dataDir, id);
  const cached = await cache.openLatest();
  if (!cached) throw new Error(`${cache.folder} holds no copy`);
  cached.revocations?.close();
  return { id, cache, cached, files: new OpenFiles(cache.pathOf(cached.generation, 'index')) };
}

/** All files are opened first, so that they stay readable when a refresh replaces them. */
async function storeListsOf(sources: OpenSource[], store: PublicationStore, old: StoredList[]): Promise<StoredList[]> {
  const now = Date.now() / 1000;
  const manifests = sources.map(({ files, cached }) => ({ files, ...cached.copy.revocations }));
  const copied = manifests.flatMap(({ files, service }) =>
    (service?.signers ?? []).map((signer) => copiedList(files, signer, now)),
  );
  const batches = new BatchLists(
    manifests.flatMap(({ files, segments = [] }) => segments.map((segment) => ({ files, segment }))),
    now,
  );
  await batches.summarise();
  return storeLists(store, [...batches.lists, ...copied], old, (slices) => batches.collect(slices));
}

/** The filters of another revocation service are passed on as they are, since their entries cannot be had. */
function copiedList(files: OpenFiles, signer: SignerFilters, now: number): ListSource {
  const { kid, hashTypes, digits } = signer;
  const [slices, chunks] = [files.open(signer.slices), files.open(signer.chunks)];
  return {
    kid,
    hashTypes,
    digits,
    slicesOf: (chunk) =>
      (readRow<ChunkRow>(chunks, chunk) ?? [])
        .filter((slice) => !hasSurelyExpired(slice, now))
        .map((slice) => {
          const { type, country, expires, hash: fingerprint } = slice;
          return { type, country, expires, fingerprint, filter: () => slices.read(slice) };
        }),
  };
}

/**
 * Clients of the EU's API look up nothing but a kid. So a signer gets its own state's lists for any signer too, and no
 * list of another state. The lists for any signer also stand under null, for signers that only the client trusts.
 */
function listKids(
  lists: StoredList[],
  signers: Signer[],
  incomplete: IncompleteData[],
  previous: Publication | undefined,
): ListedKid[] {
  const named = [...signers, ...lists, ...incomplete.filter((item) => 'kid' in item)].map(({ kid }) => kid);
  const before = new Map(previous?.kids.map((listed) => [listed.kid, listed]));
  return [...new Set(named)].filter(fitsApi).flatMap((kid) => {
    const countries = signers.filter((signer) => signer.kid === kid).map(({ country }) => country);
    const mayBeOf = (country: string): boolean =>
      countries.length === 0 || countries.some((own) => (own ?? country) === country);
    const applying = lists.filter(({ kid: listed, country }) =>
      country ? (listed ?? kid) === kid && mayBeOf(country) : listed === kid,
    );
    const isIncomplete = incomplete.some((item) =>
      'kid' in item ? (item.kid ?? kid) === kid : kid !== null && mayBeOf(item.country),
    );
    if (applying.length === 0 && !isIncomplete) return [];
    const content = applying.map(({ index, hashTypes }) => [index.digest, hashTypes]);
    const fingerprint = hash('sha256', JSON.stringify([kid, isIncomplete, content]), 'base64url');
    const old = before.get(kid);
    return {
      kid,
      lists: applying.map((list) => lists.indexOf(list)),
      incomplete: isIncomplete,
      fingerprint,
      updatedAt: old?.fingerprint === fingerprint ? old.updatedAt : Date.now(),
    };
  });
}

/** The API knows kids in standard base64, which those of SMART Health Cards are not. */
const fitsApi = (kid: string | null): boolean => kid === null || Buffer.from(kid, 'base64').toString('base64') === kid;
