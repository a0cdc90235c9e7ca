import { createHash } from 'node:crypto';
import { closeSync, openSync, statSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError, messageOf } from '#shared/errors';
import type { Scope } from '../batch.js';
import { type LoadOptions, rebuildIfDamaged } from '../loading.js';
import type { RevocationManifest } from '../manifest.js';
import { sumOf } from '../manifest.js';
import { type IndexUpdate, updateIndex } from '../segments/update.js';
import { JsonCursor } from './json-cursor.js';
import { readPieces } from './read.js';

interface FileVersion {
  file: string;
  bytes: number;
  /** The id of all the file's batches. It changes whenever the file does. */
  id: string;
}

const PROGRESS_BYTES = 1024 * 1024;
/** A batch without entries, which remembers that a file has been read after its own batches have expired. */
const READ_MARKER: Scope = { country: '', kid: null, hashType: 'UCI', expires: Number.MAX_SAFE_INTEGER };

/** Makes the index hold exactly what `files` hold, reading only those that have changed. Progress counts bytes. */
export function loadRevocationFiles(
  files: string[],
  folder: string,
  previous: RevocationManifest | undefined,
  { now = Date.now() / 1000, onProgress }: LoadOptions = {},
): Promise<RevocationManifest> {
  return rebuildIfDamaged(previous, async (start) => {
    const update = updateIndex(folder, start, now);
    const versions = new Map(files.map(versionOf).map((version) => [version.id, version]));
    for (const id of update.batchIds()) if (!versions.has(id)) update.remove(id);

    const changed = [...versions.values()].filter(({ id }) => !update.has(id));
    const total = sumOf(changed, ({ bytes }) => bytes);
    let done = 0;
    for (const version of changed) {
      await addFile(update, version, (bytes) => onProgress?.(done + bytes, total));
      done += version.bytes;
      onProgress?.(done, total);
    }
    return update.finish();
  });
}

function versionOf(file: string): FileVersion {
  const stats = reading(file, () => statSync(file, { bigint: true }));
  if (!stats.isFile()) throw new InputError(`${file} is not a file`);
  const { size, ino, mtimeNs, ctimeNs } = stats;
  const stamp = [path.resolve(file), size, ino, mtimeNs, ctimeNs].join('\0');
  return { file, bytes: Number(size), id: createHash('sha256').update(stamp).digest().toString('base64', 0, 12) };
}

async function addFile(update: IndexUpdate, { file, id }: FileVersion, report: (bytes: number) => void): Promise<void> {
  const descriptor = reading(file, () => openSync(file, 'r'));
  const cursor = new JsonCursor(descriptor);
  let reported = 0;
  try {
    for (const piece of readPieces(cursor)) {
      if (Buffer.isBuffer(piece)) update.addHashes(piece);
      else update.endBatch(id, piece);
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
  update.endBatch(id, READ_MARKER);
}

function reading<Result>(file: string, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    throw new InputError(`${file} cannot be read: ${messageOf(error)}`);
  }
}
