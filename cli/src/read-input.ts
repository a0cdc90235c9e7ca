import { createReadStream } from 'node:fs';
import { ScanError } from '#scanner/errors';
import { MAX_FILE_BYTES } from '#scanner/limits';
import { InputError, messageOf } from '#shared/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder: name the files in it',
  EACCES: 'it may not be read',
};

export function describeFailure(error: unknown): string {
  const isLocked = error instanceof ScanError && error.code === 'LOCKED_PDF';
  return isLocked ? `${error.message}: give its password with --password` : messageOf(error);
}

/** Reads a file, or standard input for `-`. Counts as it goes, because a pipe has no size to ask for. */
export async function readInput(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_FILE_BYTES) break;
    }
  } catch (error) {
    throw new InputError(CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error));
  }
  if (size > MAX_FILE_BYTES) throw new ScanError('TOO_LARGE');
  return Buffer.concat(chunks);
}
