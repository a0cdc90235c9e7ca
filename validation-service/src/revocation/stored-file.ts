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

// zlib answers 0 for no bytes, whatever came before.
const checksum = (part: NodeJS.ArrayBufferView, before = 0): number =>
  part.byteLength > 0 ? crc32(part, before) : before;

/** Writes a new file. It must be closed, whether or not it was finished. */
export class FileWriter {
  readonly #file: StoredFile;
  readonly #descriptor: number;

  constructor(
    private readonly folder: string,
    extension: string,
  ) {
    this.#file = { name: `revoked-${randomBytes(8).toString('hex')}.${extension}`, bytes: 0, crc: 0 };
    mkdirSync(folder, { recursive: true });
    this.#descriptor = openSync(path.join(folder, this.#file.name), 'wx');
  }

  /** Returns the position of what it wrote. */
  append(part: NodeJS.ArrayBufferView): number {
    const position = this.#file.bytes;
    writeFileSync(this.#descriptor, part);
    this.#file.bytes += part.byteLength;
    this.#file.crc = checksum(part, this.#file.crc);
    return position;
  }

  /** The file is on the disk when this returns. */
  finish(): StoredFile {
    fsyncSync(this.#descriptor);
    flushFolder(this.folder);
    return this.#file;
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

export function storeFile(folder: string, extension: string, parts: Iterable<NodeJS.ArrayBufferView>): StoredFile {
  const writer = new FileWriter(folder, extension);
  try {
    for (const part of parts) writer.append(part);
    return writer.finish();
  } finally {
    writer.close();
  }
}

/** A file's name outlives a power cut only once its folder is flushed too, which Windows does not offer. */
function flushFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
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
    if (checksum(target) !== this.file.crc) throw new DamagedIndexError(this.file, 'fails its checksum');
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
