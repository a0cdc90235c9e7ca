// A publication in the terms of the EU's revocation distribution API.
import { hash } from 'node:crypto';
import type { Pack } from '#bundled/tar-stream';
import { CHUNKS_IN_PARTITION, MODE_DIGITS } from '#judging/filters/slices';
import { decodeChunk } from '#judging/published';
import { HASH_TYPES } from '#judging/revocation-lookup';
import { Problem } from '#shared/protocol/problem';
import { formatTime } from '#shared/protocol/time';
import type { ListedKid, Publication, PublicationStore, StoredChunk, StoredList } from './store.js';

const ANY_SIGNER = 'UNKNOWN_KID';

/** The API's `ETag`, without its quotes. Instances with the same data give the same one. */
export const tagOf = ({ kids }: Publication): string =>
  hash('sha256', kids.map(({ fingerprint }) => fingerprint).join()).slice(0, 32);

/** The filters that apply to one kid. They may come from several lists, of which the finest sets the mode. */
export class KidFilters {
  readonly updatedAt: number;
  /** As in URLs. */
  readonly id: string;
  readonly #kid: string;
  readonly #lists: StoredList[];
  readonly #digits: number;

  constructor(
    private readonly store: PublicationStore,
    { lists }: Publication,
    private readonly listed: ListedKid,
  ) {
    this.updatedAt = listed.updatedAt;
    this.#kid = listed.kid ?? ANY_SIGNER;
    this.id = listed.kid === null ? ANY_SIGNER : Buffer.from(listed.kid, 'base64').toString('base64url');
    this.#lists = listed.lists.flatMap((index) => lists[index] ?? []);
    this.#digits = Math.max(1, ...this.#lists.map(({ digits }) => digits));
  }

  /** Its entry in the list of kids. */
  describe(): object {
    // The API has no kid without a hash type, but an incomplete one may have no list.
    const types = this.#lists.length ? this.#lists.flatMap(({ hashTypes }) => hashTypes) : HASH_TYPES;
    return {
      kid: this.#kid,
      mode: Object.entries(MODE_DIGITS).find(([, digits]) => digits === this.#digits)?.[0],
      hashTypes: [...new Set(types)],
      expires: formatTime(Math.max(0, ...this.#lists.map(({ expires }) => expires))),
      lastUpdated: new Date(this.updatedAt).toISOString(),
      ...(this.listed.incomplete && { incomplete: true }),
    };
  }

  /** As in URLs. */
  partitionIds(): string[] {
    const length = this.#digits - 1;
    return Array.from({ length: 16 ** length }, (_, number) =>
      length ? number.toString(16).padStart(length, '0') : 'null',
    );
  }

  /** Gives nothing for a partition without slices. */
  async describePartition(id: string): Promise<object | undefined> {
    const chunks: Record<string, Record<string, object>> = {};
    let expired = 0;
    for (const [chunk, files] of await this.#chunksOf(id)) {
      const byExpiry: Record<string, object> = {};
      for (const { type, hash, country, expires } of files.flatMap(({ slices }) => slices)) {
        // The API has room for one slice at each time, so another list's slice takes the next free minute.
        let time = expires;
        while (formatTime(time) in byExpiry) time += 60;
        byExpiry[formatTime(time)] = { type, version: '1.0', hash, country };
        expired = Math.max(expired, time);
      }
      chunks[chunk] = byExpiry;
    }
    if (expired === 0) return undefined;
    const [x = null, y = null] = id === 'null' ? [] : id;
    const lastUpdated = new Date(this.updatedAt).toISOString();
    return { kid: this.#kid, id: x && id, x, y, lastUpdated, expired: formatTime(expired), chunks };
  }

  /** A tar of a partition's slices, or of those in some chunks or with some hashes. Gives nothing if none match. */
  async archive(id: string, only: { chunks?: string[]; hashes?: string[] }): Promise<Pack | undefined> {
    const tar = (await import('#bundled/tar-stream')).pack();
    let isEmpty = true;
    for (const [chunk, files] of await this.#chunksOf(id)) {
      if (only.chunks && !only.chunks.includes(chunk)) continue;
      for (const { digest, slices } of files) {
        const bytes = (await this.store.read(digest)) ?? (await this.#reportMissing());
        for (const [index, { filter }] of decodeChunk(bytes).entries()) {
          const hash = slices[index]?.hash ?? '';
          if (only.hashes && !only.hashes.includes(hash)) continue;
          tar.entry({ name: `${this.#kid}/${id}/${chunk}/${hash}`, mtime: new Date(0) }, Buffer.from(filter));
          isEmpty = false;
        }
      }
    }
    tar.finalize();
    return isEmpty ? undefined : tar;
  }

  /** By chunk id, the chunk files of all lists. A coarser list's chunk stands in each of the chunks that it covers. */
  async #chunksOf(id: string): Promise<Map<string, StoredChunk[]>> {
    const partition = this.partitionIds().indexOf(id);
    const chunks = new Map<string, StoredChunk[]>();
    for (const { digits, partitions } of partition === -1 ? [] : this.#lists) {
      const ownNumber = (chunk: number): number =>
        (partition * CHUNKS_IN_PARTITION + chunk) >> (4 * (this.#digits - digits));
      const digest = partitions[Math.floor(ownNumber(0) / CHUNKS_IN_PARTITION)];
      const stored = (await this.store.readPartition(digest)) ?? (await this.#reportMissing());
      for (let chunk = 0; chunk < CHUNKS_IN_PARTITION; chunk++) {
        const file = stored[ownNumber(chunk) % CHUNKS_IN_PARTITION];
        if (file) chunks.set(chunk.toString(16), [...(chunks.get(chunk.toString(16)) ?? []), file]);
      }
    }
    return chunks;
  }

  /** The API's 404 would tell the client that nothing is revoked. */
  async #reportMissing(): Promise<never> {
    await this.store.cache.askForRefresh();
    throw new Problem('not-ready', 'A published file is missing, and is being made again.');
  }
}
