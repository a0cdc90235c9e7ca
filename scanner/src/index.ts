// The library `dcc-validation/scan`.
import { InputError } from '#shared/errors';
import { ScanError, type ScanErrorCode } from './errors.js';
import { scanCertificates } from './scan-certificates.js';
import type { ScanOptions } from './scan-file.js';

export type { ScanErrorCode, ScanOptions };
export { InputError, ScanError };

export interface ReadOptions extends ScanOptions {
  /** Called if the file also has codes or attachments that cannot be read, and so may hold more certificates. */
  onUnread?(count: number): void;
}

/**
 * The texts of the certificates in a picture, PDF, wallet pass, mail message or text file: in their order, and each
 * once. Their signatures are not checked. Throws ScanError if there is none.
 *
 * @example
 * const texts = await readCertificates(await file.arrayBuffer());
 */
export async function readCertificates(bytes: Uint8Array | ArrayBuffer, options: ReadOptions = {}): Promise<string[]> {
  const { codes, unread } = await scanCertificates(
    bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes,
    options,
  );
  if (unread) options.onUnread?.(unread);
  return codes;
}
