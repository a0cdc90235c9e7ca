// Judging is synchronous and storage is not. So the chunks that a certificate needs are read before it is judged.
import type { Filter } from '#judging/filters/filter';
import { Probes } from '#judging/filters/probes';
import {
  CHUNKS_IN_PARTITION,
  chunkOf,
  isReliable,
  readFilter,
  type SliceScope,
  weighHit,
} from '#judging/filters/slices';
import { decodeChunk, type PublishedFile, type PublishedList } from '#judging/published';
import {
  type RevocationLookup,
  type RevocationQuery,
  type RevocationStatus,
  worstOf,
} from '#judging/revocation-lookup';
import { type FilterFiles, parseIndex } from './files.js';

/** Somebody is waiting at the desk. */
const MAX_WAIT_MS = 5000;
const MAX_DOWNLOADED_FILES = 256;

/** Each hash of a query, with each list that may hold it. */
const searchesOf = (lists: PublishedList[], { kid, country, hashes }: RevocationQuery) =>
  lists
    .filter((list) => (list.kid ?? kid) === kid && (!list.country || !country || list.country === country))
    .flatMap((list) => hashes.filter(({ type }) => list.hashTypes.includes(type)).map(({ hash }) => ({ list, hash })));

const nameOf = (list: PublishedList, hash: Uint8Array): string => `${list.index.digest} ${chunkOf(hash, list.digits)}`;

type Slice = SliceScope & { filter: Filter };

const sought = new Probes();

export class Revocations {
  /** The files that were downloaded for a certificate. They tell a little about it, so they stay out of the storage. */
  readonly #downloaded = new Map<string, Uint8Array>();

  constructor(private readonly files: FilterFiles) {}

  /** Gives a lookup that can answer these queries. A hash whose chunk cannot be had is `suspected`. */
  async prepare(lists: PublishedList[], queries: RevocationQuery[]): Promise<RevocationLookup> {
    const signal = AbortSignal.timeout(MAX_WAIT_MS);
    const chunks = new Map<string, Slice[] | undefined>();
    for (const { list, hash } of queries.flatMap((query) => searchesOf(lists, query))) {
      chunks.set(nameOf(list, hash), await this.#slicesOf(list, hash, signal).catch(() => undefined));
    }
    return (query) =>
      worstOf(
        searchesOf(lists, query).map(({ list, hash }) => {
          const slices = chunks.get(nameOf(list, hash));
          return slices ? search(slices, list, hash, query) : 'suspected';
        }),
      );
  }

  async #slicesOf(list: PublishedList, hash: Uint8Array, signal: AbortSignal): Promise<Slice[]> {
    const index = parseIndex(await this.#read(list.index, [list.index], signal));
    const number = chunkOf(hash, list.digits);
    const chunk = index[number];
    if (!chunk) return [];
    // Asking for the whole partition shows the server less of the hash than asking for its chunk would.
    const first = number - (number % CHUNKS_IN_PARTITION);
    const partition = index.slice(first, first + CHUNKS_IN_PARTITION).filter((file) => file !== null);
    const slices = decodeChunk(await this.#read(chunk, partition, signal));
    return slices.map((slice) => ({ ...slice, filter: readFilter(slice.type, slice.filter) }));
  }

  async #read(file: PublishedFile, downloadedWith: PublishedFile[], signal: AbortSignal): Promise<Uint8Array> {
    const held = this.#downloaded.get(file.digest) ?? (await this.files.read(file));
    if (held) return held;
    const downloaded = await this.files.download(downloadedWith, signal);
    if (this.#downloaded.size >= MAX_DOWNLOADED_FILES) this.#downloaded.clear();
    for (const [digest, bytes] of downloaded) this.#downloaded.set(digest, bytes);
    return downloaded.get(file.digest) as Uint8Array;
  }
}

function search(slices: Slice[], list: PublishedList, hash: Uint8Array, query: RevocationQuery): RevocationStatus {
  sought.of(hash);
  return worstOf(
    slices.map((slice) => {
      if (!slice.filter.mayHold(sought)) return 'clear';
      return weighHit({ ...slice, reliable: isReliable(slice.filter, list.digits) }, list.kid, query);
    }),
  );
}
