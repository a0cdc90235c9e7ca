// Finds the files of a `path` source, and tells data from the notes and backups that lie beside it.
import { createHash } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { InputError } from '#shared/errors';
import { decodeText } from '#shared/text';
import { naming } from './failures.js';
import type { DataType, ResolvedSource } from './source.js';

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

const DATA_NAME = /\.(jsonc?|ndjson|jsonl|jsonld|jwks|jwt|jws|pem|crt|cer|der)$/i;
const NON_DATA_NAME =
  /^(readme|licen[cs]e|notice|changelog|desktop\.ini|thumbs\.db)\b|(~|#|\.(md|log|bak|old|orig|tmp|part|swp))$/i;
/** JSON or a comment before it, PEM, a JWS or a line of base64. A blank file counts too: it may be one that has lost its data. */
const DATA_TEXT = /^\s*([[{]|\/[/*]|[\w+/-]{40}|eyJ|$)|-----BEGIN /;
const SNIFFED_BYTES = 8192;

const isDer = ([tag, length = 0]: Buffer): boolean => tag === 0x30 && length > 0x80;

/** Whether a file in a folder is plainly no data. A doubtful file counts as data, so it has to load or fail its source. */
export async function isNonDataFile(file: string, dataType: DataType): Promise<boolean> {
  const name = path.basename(file);
  if (DATA_NAME.test(name)) return false;
  if (NON_DATA_NAME.test(name)) return true;
  // Passing over a batch that is packed or garbled would un-revoke its certificates.
  if (dataType === 'revocations' && !/\.txt$/i.test(name)) return false;
  const start = await buffer(createReadStream(file, { end: SNIFFED_BYTES }));
  return !isDer(start) && !DATA_TEXT.test(decodeText(start));
}
