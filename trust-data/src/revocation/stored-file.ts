// The files of an index are written once under a fresh name and never changed, so readers need no locks.
import { randomBytes } from 'node:crypto';
import { close, closeSync, fstatSync, fsyncSync, mkdirSync, openSync, readSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';

export interface StoredFile {
  name: string;
  bytes: number;
  crc: number;
}

/** A piece of a file. */
export interface Span {
  position: number;
  bytes: number;
  crc: number;
}

/** A file of the index is missing, or not as it was written. Only loading its source afresh helps. */
export class DamagedIndexError extends Error {
  override name = 'DamagedIndexError';

  constructor(
    readonly file: StoredFile,
    fault: string,
  ) {
    super(`the revocation index is damaged: ${file.name} ${fault}`);
  }
}

const STEP_BYTES = 512 * 1024;

export const isStoredName = (name: string): boolean => /^revoked-[0-9a-f]{16}\.[a-z]+$/.test(name);

/** The CRC-32 of `part` and what came `before` it. For no bytes, zlib would answer 0. */
export const checksum = (part: NodeJS.ArrayBufferView, before = 0): number =>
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
export function flushFolder(folder: string): void {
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

  /** Fills `target`, or throws. What it holds then is to be believed only once it has passed `check`. */
  readInto(target: NodeJS.ArrayBufferView, position: number): void {
    // The number of a closed descriptor may already stand for another file.
    if (this.#descriptor === undefined) throw new Error('the revocation index has been closed');
    const bytes = target.byteLength;
    if (bytes > 0 && readSync(this.#descriptor, target, 0, bytes, position) !== bytes) {
      throw new DamagedIndexError(this.file, 'has been cut off');
    }
  }

  /** One changed bit would be enough to un-revoke a certificate. */
  check(part: NodeJS.ArrayBufferView, crc: number, before = 0): void {
    if (checksum(part, before) !== crc) throw new DamagedIndexError(this.file, 'fails its checksum');
  }

  read({ position, bytes, crc }: Span): Buffer {
    if (bytes < 0 || position + bytes > this.file.bytes) throw new DamagedIndexError(this.file, 'has been overwritten');
    const target = Buffer.allocUnsafe(bytes);
    this.readInto(target, position);
    this.check(target, crc);
    return target;
  }

  /** The whole file, aligned for any typed array. */
  readAll(): Buffer {
    const target = Buffer.allocUnsafeSlow(this.file.bytes);
    this.readInto(target, 0);
    this.check(target, this.file.crc);
    return target;
  }

  /** The same in steps, between which requests are served. */
  async load(): Promise<Buffer> {
    const target = Buffer.allocUnsafeSlow(this.file.bytes);
    let crc = 0;
    for (let position = 0; position < target.length; position += STEP_BYTES) {
      const part = target.subarray(position, position + STEP_BYTES);
      this.readInto(part, position);
      crc = checksum(part, crc);
      await setImmediate();
    }
    if (crc !== this.file.crc) throw new DamagedIndexError(this.file, 'fails its checksum');
    return target;
  }

  /** In the background: the last to close a deleted file waits while the system frees all of it. */
  close(): void {
    if (this.#descriptor !== undefined) close(this.#descriptor, () => {});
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

  has(file: StoredFile): boolean {
    return this.#readers.some((reader) => reader.file === file);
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
