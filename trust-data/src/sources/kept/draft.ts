import { randomUUID } from 'node:crypto';
import { copyFile, link, mkdir, readdir, rename, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { removeUnused } from '../../revocation/manifest.js';
import { sha256 } from '../bytes.js';
import type { Copy } from '../copy.js';
import { flushFolder, remove, unlessMissing } from './disk.js';
import { toLines } from './lines.js';
import { FORMAT, type Kept, type Shelf, type Status } from './shelf.js';

/** A load that is alive adds to its index far more often than this. */
const ABANDONED_MS = 3_600_000;

/**
 * The next generation of a shelf, in a folder of its own until it is complete. Renaming a folder onto a full one
 * fails, so of two processes that draft the same generation exactly one commits.
 */
export class Draft {
  readonly #folder: string;
  #index?: Promise<string>;

  constructor(
    private readonly shelf: Shelf,
    private readonly generation: number,
    private readonly previous: Kept | undefined,
  ) {
    this.#folder = shelf.pathOf(`draft-${generation}-${randomUUID()}`);
  }

  /** Index files never change, so the previous generation's are shared through hard links. */
  indexFolder(): Promise<string> {
    this.#index ??= this.shelf.writing(async () => {
      const index = path.join(this.#folder, 'index');
      await mkdir(index, { recursive: true });
      if (this.previous) await linkAll(this.shelf.pathOf(this.previous.generation, 'index'), index);
      return index;
    });
    return this.#index;
  }

  async commit(copy: Copy): Promise<void> {
    if (copy.revocations) {
      const index = await this.indexFolder();
      await remove(path.join(index, 'download'));
      await removeUnused(index, [copy.revocations]);
      await flushFolder(index);
    }
    const text = toLines(copy);
    const status: Status = { format: FORMAT, digest: sha256(text), checkedAt: Date.now() };
    await this.shelf.writing(async () => {
      if (!this.#index) await mkdir(this.#folder);
      await writeFile(path.join(this.#folder, 'copy.jsonl'), text, { flush: true });
      await writeFile(path.join(this.#folder, 'status.json'), JSON.stringify(status), { flush: true });
      await flushFolder(this.#folder);
      await rename(this.#folder, this.shelf.pathOf(this.generation));
      await flushFolder(this.shelf.folder);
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
export async function tidy(shelf: Shelf): Promise<void> {
  const latest = await shelf.latest();
  for (const name of await shelf.names()) {
    if (!(await isLitter(shelf, name, latest))) continue;
    // Renamed first, so that nobody commits or opens a folder that is half removed.
    const litter = shelf.pathOf(`litter-${randomUUID()}`);
    await rename(shelf.pathOf(name), litter).catch(unlessMissing);
    await remove(litter);
  }
}

async function isLitter(shelf: Shelf, name: string, latest: number): Promise<boolean> {
  if (/^\d+$/.test(name)) return Number(name) < latest;
  const drafted = /^draft-(\d+)-/.exec(name)?.[1];
  if (!drafted) return name.startsWith('litter-');
  if (Number(drafted) <= latest) return true;
  const index = await stat(shelf.pathOf(name, 'index')).catch(unlessMissing);
  return index !== undefined && Date.now() - index.mtimeMs > ABANDONED_MS;
}
