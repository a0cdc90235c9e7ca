import { hash } from 'node:crypto';
import { closeSync, openSync, statSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError, messageOf } from '#shared/errors';
import type { Scope } from '../batch.js';
import { type LoadOptions, rebuildIfDamaged } from '../loading.js';
import { type RevocationManifest, sumOf } from '../manifest.js';
import { IndexUpdate } from '../segments/update.js';
import { JsonCursor } from './json-cursor.js';
import { readPieces } from './read.js';
import { batchesCutOff, type Outline, OutlineWriter } from './truncation.js';

interface FileVersion {
  file: string;
  bytes: number;
  /** The id of all the file's batches. It changes whenever the file does. */
  id: string;
  inode: string;
}

const PROGRESS_BYTES = 1024 * 1024;
/** A batch without entries, which remembers that a file has been read after its own batches have expired. */
const READ_MARKER: Scope = { country: '', kid: null, hashType: 'UCI', expires: Number.MAX_SAFE_INTEGER };

/** Makes the index hold exactly what `files` hold, reading only those that have changed. Progress counts bytes. */
export function loadRevocationFiles(
  files: string[],
  folder: string,
  previous: RevocationManifest | undefined,
  { now = Date.now() / 1000, onProgress, onRefused }: LoadOptions = {},
): Promise<RevocationManifest> {
  return rebuildIfDamaged(previous, async (start) => {
    const update = new IndexUpdate(folder, start, now);
    const versions = new Map(files.map(versionOf).map((version) => [version.id, version]));
    const replaced = update.batchIds().filter((id) => !versions.has(id));
    const earlier = replaced.flatMap((id) => update.rowsOf(id).flatMap(({ outline }) => outline ?? []));
    for (const id of replaced) update.remove(id);

    const changed = [...versions.values()].filter(({ id }) => !update.has(id));
    const total = sumOf(changed, ({ bytes }) => bytes);
    let done = 0;
    for (const version of changed) {
      const outline = await addFile(update, version, (bytes) => onProgress?.(done + bytes, total));
      if (outline) for (const old of earlier) checkNotCut(version.file, outline, old, { now, onRefused });
      done += version.bytes;
      onProgress?.(done, total);
    }
    return update.finish();
  });
}

/** A file that was renamed into place was finished by its writer, so it is believed and only reported. */
function checkNotCut(
  file: string,
  current: Outline,
  earlier: Outline,
  { now, onRefused }: LoadOptions & { now: number },
): void {
  const lost = batchesCutOff(current, earlier, now);
  if (lost === 0) return;
  const cause = `${file} seems to be cut short: ${lost} unexpired ${lost === 1 ? 'batch is' : 'batches are'} gone from its end`;
  if (current.inode === earlier.inode) throw new InputError(`${cause}; if that is meant, end it with a line []`);
  onRefused?.(cause);
}

function versionOf(file: string): FileVersion {
  const stats = reading(file, () => statSync(file, { bigint: true }));
  if (!stats.isFile()) throw new InputError(`${file} is not a file`);
  const { size, ino, mtimeNs, ctimeNs } = stats;
  const digest = (...parts: bigint[]) =>
    hash('sha256', [path.resolve(file), ...parts].join('\0'), 'buffer').toString('base64', 0, 12);
  return { file, bytes: Number(size), id: digest(size, ino, mtimeNs, ctimeNs), inode: digest(ino) };
}

/** Gives the file's outline, unless it ends with an array, whose bracket shows that nothing is cut off. */
async function addFile(
  update: IndexUpdate,
  { file, id, inode }: FileVersion,
  report: (bytes: number) => void,
): Promise<Outline | undefined> {
  const descriptor = reading(file, () => openSync(file, 'r'));
  const cursor = new JsonCursor(descriptor);
  const writer = new OutlineWriter();
  let endsWithArray = false;
  let reported = 0;
  try {
    for (const piece of readPieces(cursor)) {
      endsWithArray = piece === 'end of array';
      if (Buffer.isBuffer(piece)) {
        update.addHashes(piece);
        writer.addHashes(piece);
      } else if (piece !== 'end of array') {
        update.endBatch(id, piece);
        writer.endBatch(piece);
      }
      if (cursor.bytesRead - reported < PROGRESS_BYTES) continue;
      reported = cursor.bytesRead;
      report(reported);
      await setImmediate();
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}, ${cursor.place}: ${error.message}`) : error;
  } finally {
    closeSync(descriptor);
  }
  if (versionOf(file).id !== id) throw new InputError(`${file} changed while it was being read`);
  const outline = endsWithArray ? undefined : writer.finish(inode);
  update.endBatch(id, READ_MARKER, outline);
  return outline;
}

function reading<Result>(file: string, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    throw new InputError(`${file} cannot be read: ${messageOf(error)}`);
  }
}
