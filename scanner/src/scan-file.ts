// The one way in for files, in Node and in browsers.
import { runJob } from '#scanner-runtime/run-job';
import { ScanError } from './errors.js';
import { MAX_FILE_BYTES } from './limits.js';
import type { Scan, ScanOptions } from './messages.js';

export type { Scan, ScanOptions };

/**
 * Finds the codes in a file of any supported kind: at least one, and each once. The file is read in a worker, which is
 * stopped if it takes too much time or memory. Throws ScanError; any other error means that a reader could not be loaded.
 *
 * @example
 * const { codes, unread } = await scanFile(await readFile('anna.pdf'), { password: '19640812' });
 */
export async function scanFile(bytes: Uint8Array, { password }: ScanOptions = {}): Promise<Scan> {
  if (bytes.length > MAX_FILE_BYTES) throw new ScanError('TOO_LARGE');
  // A copy, because the worker would be sent the whole buffer that `bytes` may be a small part of.
  const answer = await runJob({ bytes: new Uint8Array(bytes), password });
  if ('scan' in answer) return answer.scan;
  throw answer.code ? new ScanError(answer.code, answer.message) : new Error(answer.message);
}
