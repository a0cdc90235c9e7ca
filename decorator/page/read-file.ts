import { ScanError, type ScanErrorCode } from '#scanner/errors';
import { readCodes } from '#scanner/read-codes';
import { certificatesAmong } from '#wallet/certificates';
import type { Problem } from './pick.js';

const PROBLEMS: Record<ScanErrorCode, Problem> = {
  NO_CODE: 'noCode',
  DAMAGED_PICTURE: 'unreadable',
  DAMAGED_PDF: 'unreadable',
  UNSUPPORTED_FILE: 'unreadable',
  LOCKED_PDF: 'locked',
  TOO_LARGE: 'tooLarge',
  TOO_MANY_PIXELS: 'tooLarge',
  TOO_MANY_PAGES: 'tooLarge',
};

export async function readFile(file: Blob): Promise<string[] | Problem> {
  // A dropped folder, or a file that has since been removed, fails here.
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return 'unreadable';
  try {
    const certificates = certificatesAmong(await readCodes(new Uint8Array(bytes)));
    return certificates.length ? certificates : 'otherCode';
  } catch (error) {
    return error instanceof ScanError ? PROBLEMS[error.code] : 'noReader';
  }
}
