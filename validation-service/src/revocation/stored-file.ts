// The files of an index are written once under a fresh name and never changed, so readers need no locks.
import { randomBytes } from 'node:crypto';
import { closeSync, fstatSync, fsyncSync, mkdirSync, openSync, readSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';

export interface StoredFile {
  name: string;
  bytes: number;
  crc: number;
}

/** A file of the index is missing, or not as it was written. Only loading its source afresh helps. */
export class DamagedIndexError extends Error {
  override name = 'DamagedIndexError';

  constructor(file: StoredFile, fault: string) {
    super(`the revocation index is damaged: ${file.name} ${fault}`);
  }
}

export const isStoredName = (name: string): boolean => /^revoked-[0-9a-f]{16}\.[a-z]+$/.test(name);

export const bytesOf = (view: NodeJS.ArrayBufferView): Buffer =>
  Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** Writes a new file from its parts. It is on the disk when this returns. */
export function storeFile(folder: string, extension: string, parts: Iterable<NodeJS.ArrayBufferView>): StoredFile {
  const file = { name: `revoked-${randomBytes(8).toString('hex')}.${extension}`, bytes: 0, crc: 0 };
  mkdirSync(folder, { recursive: true });
  withDescriptor(path.join(folder, file.name), 'wx', (descriptor) => {
    for (const part of parts) {
      if (part.byteLength === 0) continue;
      writeFileSync(descriptor, part);
      file.bytes += part.byteLength;
      file.crc = crc32(bytesOf(part), file.crc);
    }
    fsyncSync(descriptor);
  });
  // A name outlives a power cut only once its folder is flushed too, which Windows does not offer.
  if (process.platform !== 'win32') withDescriptor(folder, 'r', fsyncSync);
  return file;
}

function withDescriptor(file: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(file, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads through the page cache, which all processes share. */
export class FileReader {
  #descriptor: number | undefined;

  constructor(
    folder: string,
    readonly file: StoredFile,
  ) {
    try {
      this.#descriptor = openSync(path.join(folder, file.name), 'r');
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ENOENT' ? new DamagedIndexError(file, 'is missing') : error;
    }
    const { size } = fstatSync(this.#descriptor);
    if (size === file.bytes) return;
    this.close();
    throw new DamagedIndexError(file, `has ${size} bytes instead of ${file.bytes}`);
  }

  /** Fills the first `bytes` of `target`, or throws. */
  readInto(target: NodeJS.ArrayBufferView, position: number, bytes = target.byteLength): void {
    // The number of a closed descriptor may already stand for another file.
    if (this.#descriptor === undefined) throw new Error('the revocation index has been closed');
    if (bytes > 0 && readSync(this.#descriptor, target, 0, bytes, position) !== bytes) {
      throw new DamagedIndexError(this.file, 'has been cut off');
    }
  }

  read(position: number, bytes: number): Buffer {
    const target = Buffer.allocUnsafe(bytes);
    this.readInto(target, position);
    return target;
  }

  /** The whole file, checked, and aligned for any typed array. */
  readAll(): Buffer {
    const target = Buffer.allocUnsafeSlow(this.file.bytes);
    this.readInto(target, 0);
    if (target.length > 0 && crc32(target) !== this.file.crc)
      throw new DamagedIndexError(this.file, 'fails its checksum');
    return target;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

/** Files of one folder that are closed together. */
export class OpenFiles {
  readonly #readers: FileReader[] = [];

  constructor(private readonly folder: string) {}

  open(file: StoredFile): FileReader {
    const reader = new FileReader(this.folder, file);
    this.#readers.push(reader);
    return reader;
  }

  close(): void {
    for (const reader of this.#readers) reader.close();
  }
}

export function withFiles<Result>(folder: string, use: (files: OpenFiles) => Result): Result {
  const files = new OpenFiles(folder);
  try {
    return use(files);
  } finally {
    files.close();
  }
}
