// The files that hold revocation filters. Each is checked against its signed digest whenever it is downloaded or read.
import { encode } from 'jose/base64url';
import { type ChunkIndex, MAX_FILES_IN_REQUEST, type PublishedFile } from '#judging/published';
import { download, SyncError } from './download.js';
import type { VerifierStorage } from './storage.js';

const PARALLEL_REQUESTS = 4;

async function matches(bytes: Uint8Array, digest: string): Promise<boolean> {
  return encode(new Uint8Array(await crypto.subtle.digest('SHA-256', Uint8Array.from(bytes)))) === digest;
}

export const parseIndex = (bytes: Uint8Array): ChunkIndex => JSON.parse(new TextDecoder().decode(bytes));

export class FilterFiles {
  #hasSeenDamage = false;

  constructor(
    private readonly storage: VerifierStorage,
    private readonly downloadFrom: string,
  ) {}

  /** Gives nothing for a file that is not stored. A damaged one is deleted, so that the next sync replaces it. */
  async read(file: Pick<PublishedFile, 'digest'>): Promise<Uint8Array | undefined> {
    const bytes = await this.storage.get(file.digest);
    if (!bytes || (await matches(bytes, file.digest))) return bytes;
    this.#hasSeenDamage = true;
    await this.storage.delete(file.digest);
    return undefined;
  }

  /** Reading every file is slow, so it is done only once one has turned out to be damaged. */
  async removeDamaged(): Promise<void> {
    if (!this.#hasSeenDamage) return;
    for (const digest of await this.storage.keys()) await this.read({ digest });
    this.#hasSeenDamage = false;
  }

  /** Takes one request, and stores nothing. */
  async download(files: PublishedFile[], signal?: AbortSignal): Promise<Map<string, Uint8Array>> {
    const url = `${this.downloadFrom}/revocation/slices/${files.map(({ digest }) => digest).join()}`;
    const { body = new Uint8Array() } = (await download(url, { maxBytes: bytesOf(files), signal })) ?? {};
    const downloaded = new Map<string, Uint8Array>();
    let start = 0;
    for (const file of files) {
      const bytes = body.slice(start, start + file.bytes);
      if (!(await matches(bytes, file.digest)))
        throw new SyncError('ALTERED', 'a revocation filter does not match its digest');
      downloaded.set(file.digest, bytes);
      start += file.bytes;
    }
    return downloaded;
  }

  /** Downloads and stores those that are missing. What it stores before a failure need not be downloaded again. */
  async fetchMissing(
    files: PublishedFile[],
    signal?: AbortSignal,
    onProgress?: (doneBytes: number, totalBytes: number) => void,
  ): Promise<void> {
    const stored = new Set(await this.storage.keys());
    const missing = [...new Map(files.map((file) => [file.digest, file])).values()].filter(
      ({ digest }) => !stored.has(digest),
    );
    const total = bytesOf(missing);
    let done = 0;
    const work = async (): Promise<void> => {
      try {
        while (missing.length) {
          for (const [digest, bytes] of await this.download(missing.splice(0, MAX_FILES_IN_REQUEST), signal)) {
            await this.storage.set(digest, bytes);
            done += bytes.length;
          }
          onProgress?.(done, total);
        }
      } finally {
        missing.length = 0;
      }
    };
    const outcomes = await Promise.allSettled(Array.from({ length: PARALLEL_REQUESTS }, work));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  async removeAllBut(files: PublishedFile[]): Promise<void> {
    const kept = new Set(files.map(({ digest }) => digest));
    for (const key of await this.storage.keys()) if (!kept.has(key)) await this.storage.delete(key);
  }
}

export const bytesOf = (files: { bytes: number }[]): number => files.reduce((sum, { bytes }) => sum + bytes, 0);
