import { hash, randomUUID } from 'node:crypto';
import { copyFile, link, mkdir, readdir, rename, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { removeUnused } from '../../revocation/manifest.js';
import { flushFolder } from '../../revocation/stored-file.js';
import type { Copy } from '../copy.js';
import { remove, unlessMissing } from './data-dir.js';
import { toLines } from './json-lines.js';
import { type CachedCopy, formatOf, type SourceCache, type Status } from './source-cache.js';

/** A draft whose index has not changed for this long was left by a process that died. */
const ABANDONED_MS = 3_600_000;

/**
 * The next generation of a source's cache, in a folder of its own until it is complete. Renaming a folder onto a full one
 * fails, so of two processes that draft the same generation exactly one commits.
 */
export class Draft {
  readonly #folder: string;
  #index?: Promise<string>;

  constructor(
    private readonly cache: SourceCache,
    private readonly generation: number,
    private readonly previous: CachedCopy | undefined,
  ) {
    this.#folder = cache.pathOf(`draft-${generation}-${randomUUID()}`);
  }

  /** Index files never change, so the previous generation's are shared through hard links. */
  indexFolder(): Promise<string> {
    this.#index ??= this.cache.writing(async () => {
      const index = path.join(this.#folder, 'index');
      await mkdir(index, { recursive: true });
      if (this.previous) await linkAll(this.cache.pathOf(this.previous.generation, 'index'), index);
      return index;
    });
    return this.#index;
  }

  async commit(copy: Copy): Promise<void> {
    if (copy.revocations) {
      const index = await this.indexFolder();
      await remove(path.join(index, 'download'));
      await removeUnused(index, [copy.revocations]);
      flushFolder(index);
    }
    const text = toLines(copy);
    const status: Status = { format: formatOf(copy), digest: hash('sha256', text), checkedAt: Date.now() };
    await this.cache.writing(async () => {
      if (!this.#index) await mkdir(this.#folder);
      await writeFile(path.join(this.#folder, 'copy.jsonl'), text, { flush: true });
      await writeFile(path.join(this.#folder, 'status.json'), JSON.stringify(status), { flush: true });
      flushFolder(this.#folder);
      await rename(this.#folder, this.cache.pathOf(this.generation));
      flushFolder(this.cache.folder);
    });
  }

  discard(): Promise<void> {
    return remove(this.#folder);
  }
}

async function linkAll(from: string, to: string): Promise<void> {
  for (const name of await readdir(from)) {
    const [file, target] = [path.join(from, name), path.join(to, name)];
    await link(file, target).catch(() => copyFile(file, target));
  }
}

/** Removes older generations, and drafts that can no longer commit or whose process is gone. */
export async function removeObsolete(cache: SourceCache): Promise<void> {
  const latest = await cache.latest();
  for (const name of await cache.names()) {
    if (!(await isObsolete(cache, name, latest))) continue;
    // Renamed first, so that nobody commits or opens a folder that is half removed.
    const obsolete = cache.pathOf(`litter-${randomUUID()}`);
    await rename(cache.pathOf(name), obsolete).catch(unlessMissing);
    await remove(obsolete);
  }
}

async function isObsolete(cache: SourceCache, name: string, latest: number): Promise<boolean> {
  if (/^\d+$/.test(name)) return Number(name) < latest;
  const drafted = /^draft-(\d+)-/.exec(name)?.[1];
  if (!drafted) return name.startsWith('litter-');
  if (Number(drafted) <= latest) return true;
  const index = await stat(cache.pathOf(name, 'index')).catch(unlessMissing);
  return index !== undefined && Date.now() - index.mtimeMs > ABANDONED_MS;
}
