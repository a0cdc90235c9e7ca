import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '#shared/errors';
import { naming } from './failures.js';
import type { ResolvedSource } from './resolve.js';

export interface ListedFile {
  path: string;
  shownAs: string;
  size: number;
}

export interface Listing {
  isFolder: boolean;
  files: ListedFile[];
  /** Changes when any file does, without a file being read. */
  fingerprint: string;
}

/** Kubernetes keeps a mount's real files in `..data` and links to them, so skipping these lists each file once. */
const HIDDEN = /^(\.|__MACOSX$|lost\+found$)/;
const STATS_AT_ONCE = 64;

/** The files of a `path` source, in a fixed order and through symbolic links. */
export async function listFiles({ location, shownAs }: ResolvedSource): Promise<Listing> {
  const files: ListedFile[] = [];
  const visited = new Set<string>();
  const fingerprint = createHash('sha256');

  const inspect = async (file: string, shownAs: string) => ({
    file: { path: file, shownAs },
    stats: await naming(shownAs, () => stat(file)),
  });

  async function visit(file: Omit<ListedFile, 'size'>, stats: Stats): Promise<void> {
    if (stats.isDirectory()) return visitFolder(file.path, file.shownAs);
    if (!stats.isFile()) return;
    files.push({ ...file, size: stats.size });
    // ctime catches a file that was replaced by one of the same size and date.
    fingerprint.update(`${file.path}\0${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}\0`);
  }

  async function visitFolder(folder: string, shownAs: string): Promise<void> {
    const real = await naming(shownAs, () => realpath(folder));
    if (visited.has(real)) return;
    visited.add(real);
    const names = (await naming(shownAs, () => readdir(folder))).filter((name) => !HIDDEN.test(name)).sort();
    for (let start = 0; start < names.length; start += STATS_AT_ONCE) {
      const some = names.slice(start, start + STATS_AT_ONCE);
      const entries = await Promise.all(some.map((name) => inspect(path.join(folder, name), path.join(shownAs, name))));
      for (const { file, stats } of entries) await visit(file, stats);
    }
  }

  const { file, stats } = await inspect(location, shownAs);
  if (!stats.isFile() && !stats.isDirectory()) throw new InputError(`${shownAs}: neither a file nor a folder`);
  await visit(file, stats);
  return { isFolder: stats.isDirectory(), files, fingerprint: fingerprint.digest('hex') };
}
