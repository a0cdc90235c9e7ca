import { Probes } from '#judging/filters/probes';
import { chunkOf, readFilter, weighHit } from '#judging/filters/slices';
import {
  type RevocationLookup,
  type RevocationQuery,
  type RevocationStatus,
  worstOf,
} from '#judging/revocation-lookup';
import type { SignerFilters } from '../manifest.js';
import { simdDigests } from '../simd-digests.js';
import type { OpenFiles, Span } from '../stored-file.js';
import { readRow } from '../table.js';
import { ChunkSearch } from './chunk-search.js';
import { type ChunkRow, splitChunk } from './chunks.js';

const MAX_CACHED_BYTES = 32 * 2 ** 20;
/** About what the objects of a cached chunk or filter take. */
const OVERHEAD_BYTES = 500;

/** Reading and checking a chunk costs several times its search, so a process keeps those that it read last. */
const cached = new Set<{ chunks: Map<number, ChunkSearch>; number: number; bytes: number }>();
let cachedBytes = 0;

function cache(chunks: Map<number, ChunkSearch>, number: number, search: ChunkSearch, bytes: number): void {
  chunks.set(number, search);
  cached.add({ chunks, number, bytes });
  cachedBytes += bytes;
  for (const oldest of cached) {
    if (cachedBytes <= MAX_CACHED_BYTES) break;
    cached.delete(oldest);
    oldest.chunks.delete(oldest.number);
    cachedBytes -= oldest.bytes;
  }
}

const sought = new Probes(simdDigests);

export function openFilters(files: OpenFiles, signer: SignerFilters): RevocationLookup {
  const slices = files.open(signer.slices);
  const places = files.open(signer.places);
  const described = files.open(signer.chunks);
  const chunks = new Map<number, ChunkSearch>();

  function statusOf(hash: Uint8Array, query: RevocationQuery): RevocationStatus {
    const number = chunkOf(hash, signer.digits);
    const known = chunks.get(number);
    sought.of(hash);
    if (known && !known.anyMayHold(sought)) return 'clear';

    const place = readRow<Span | null>(places, number);
    const filters = place ? splitChunk(slices.read(place)).map(({ type, filter }) => readFilter(type, filter)) : [];
    const bytes = (place?.bytes ?? 0) + (filters.length + 1) * OVERHEAD_BYTES;
    if (!known) cache(chunks, number, new ChunkSearch(filters), bytes);
    if (!filters.some((filter) => filter.mayHold(sought))) return 'clear';
    const hits = (readRow<ChunkRow>(described, number) ?? []).filter((_, index) => filters[index]?.mayHold(sought));
    return worstOf(hits.map((slice) => weighHit(slice, signer.kid, query)));
  }

  return (query) => {
    if (signer.kid !== null && signer.kid !== query.kid) return 'clear';
    return worstOf(
      query.hashes.filter(({ type }) => signer.hashTypes.includes(type)).map(({ hash }) => statusOf(hash, query)),
    );
  };
}
