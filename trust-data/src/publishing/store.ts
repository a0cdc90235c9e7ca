// The published filters in `dataDir`. Each file is named by its SHA-256 and never changes, so instances need no lock,
// and a file that a crash has spoilt is recognised when it is read.
import { hash, randomUUID, subtle } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import type { FilterType, SliceScope } from '#judging/filters/slices';
import type { PublishedFile, PublishedList } from '#judging/published';
import type { IncompleteData } from '#judging/snapshot';
import { replaceFile, unlessMissing } from '../sources/cache/data-dir.js';
import { SourceCache } from '../sources/cache/source-cache.js';

/** A release with another format uses another folder. */
const FORMAT = 1;

export interface StoredList extends PublishedList {
  /** The digest of each partition's file, which holds a `StoredPartition` in JSON. */
  partitions: string[];
  expires: number;
}

export interface StoredSlice extends SliceScope {
  type: FilterType;
  /** The SHA-256 of the filter, in hex. */
  hash: string;
  /** Stands for the entries that the filter was made of, so that it is made again only if they change. */
  fingerprint: string;
}

export type StoredChunk = PublishedFile & { slices: StoredSlice[] };
export type StoredPartition = (StoredChunk | null)[];

/** A kid as the EU's distribution API shows it. */
export interface ListedKid {
  kid: string | null;
  /** The lists that apply to it, by their places in `Publication.lists`. */
  lists: number[];
  incomplete: boolean;
  /** Changes whenever its filters do. */
  fingerprint: string;
  /** In milliseconds. */
  updatedAt: number;
}

/** The filters of one state of the sources. */
export interface Publication {
  /** By their ids, the copies of the sources that it was made from. */
  sources: Record<string, { digest: string; checkedAt: number }>;
  /** When its making began and ended, in milliseconds. */
  startedAt: number;
  finishedAt: number;
  incomplete: IncompleteData[];
  lists: StoredList[];
  kids: ListedKid[];
}

export class PublicationStore {
  readonly cache: SourceCache;

  /** Instances that share a `dataDir` share a folder in it only if they have the same sources. */
  constructor(dataDir: string, sourceIds: string[]) {
    this.cache = new SourceCache(dataDir, `published-${FORMAT}-${hash('sha256', sourceIds.join()).slice(0, 24)}`);
  }

  /** Changes whenever a publication is committed. */
  async stamp(): Promise<string | undefined> {
    const stats = await stat(this.cache.pathOf('publication.json')).catch(unlessMissing);
    return stats && `${stats.ino} ${stats.mtimeMs}`;
  }

  /** Gives nothing if there is none, or if it is damaged. */
  async latest(): Promise<Publication | undefined> {
    const text = await readFile(this.cache.pathOf('publication.json'), 'utf8').catch(unlessMissing);
    const [digest, json = ''] = text?.split('\n') ?? [];
    return digest === hash('sha256', json) ? JSON.parse(json) : undefined;
  }

  /** An instance that began earlier and ends later has the older data, and must not undo a revocation. */
  async commit(publication: Publication): Promise<void> {
    const rivalStartedAt = (await this.latest())?.startedAt ?? 0;
    // A time in the future comes from a clock that has since been set back.
    if (publication.startedAt < rivalStartedAt && rivalStartedAt <= Date.now()) return;
    const json = JSON.stringify(publication);
    const text = `${hash('sha256', json)}\n${json}\n`;
    return this.cache.writing(() => replaceFile(this.cache.pathOf('publication.json'), text));
  }

  /** Gives nothing for a file that is not there. A damaged one is removed, and the publisher is asked to replace it. */
  async read(digest: string): Promise<Buffer | undefined> {
    const bytes = await readFile(this.#pathOf(digest)).catch(unlessMissing);
    // Unlike `hash`, this leaves the event loop free.
    if (!bytes || Buffer.from(await subtle.digest('SHA-256', bytes)).toString('base64url') === digest) return bytes;
    await rm(this.#pathOf(digest), { force: true });
    await this.cache.askForRefresh();
    return undefined;
  }

  async readPartition(digest: string | undefined): Promise<StoredPartition | undefined> {
    const bytes = digest && (await this.read(digest));
    return bytes ? JSON.parse(bytes.toString()) : undefined;
  }

  async write(content: Uint8Array | string): Promise<PublishedFile> {
    const file = { digest: hash('sha256', content, 'base64url'), bytes: Buffer.byteLength(content) };
    if (await this.keep(file)) return file;
    await this.cache.writing(async () => {
      const draft = this.#pathOf(`${file.digest}.${randomUUID()}`);
      await mkdir(this.#pathOf(''), { recursive: true });
      await writeFile(draft, content);
      await rename(draft, this.#pathOf(file.digest));
    });
    return file;
  }

  /** Marks a file as in use, and says whether it is there at its full length. */
  async keep({ digest, bytes }: PublishedFile): Promise<boolean> {
    const stats = await stat(this.#pathOf(digest)).catch(unlessMissing);
    if (stats?.size !== bytes) return false;
    await utimes(this.#pathOf(digest), new Date(), new Date());
    return true;
  }

  async removeUnusedSince(time: number): Promise<void> {
    for (const name of (await readdir(this.#pathOf('')).catch(unlessMissing)) ?? []) {
      const stats = await stat(this.#pathOf(name)).catch(unlessMissing);
      if (stats && stats.mtimeMs < time) await rm(this.#pathOf(name), { force: true });
    }
  }

  #pathOf(name: string): string {
    return this.cache.pathOf('files', name);
  }
}
