import { InputError } from '#shared/errors';
import { MAX_CODES, MAX_ENCLOSED_FILES, MAX_FILE_BYTES, MAX_PAGES, MAX_PIXELS, MEGABYTE } from './limits.js';

const MESSAGES = {
  NO_CODE: 'no QR code can be read in it',
  DAMAGED_PICTURE: 'the picture is damaged or cut short',
  DAMAGED_PDF: 'the PDF is damaged or cut short',
  DAMAGED_CONTAINER: 'the pass, ZIP file or mail message is damaged, cut short or encrypted',
  LOCKED_PDF: 'the PDF is locked',
  TOO_LARGE: `the file is larger than ${MAX_FILE_BYTES / MEGABYTE} MB`,
  TOO_MANY_PIXELS: `the picture has more than ${MAX_PIXELS / 1e6} megapixels`,
  TOO_MANY_PAGES: `the file has more than ${MAX_PAGES} pages`,
  TOO_MANY_CODES: `the file holds more than ${MAX_CODES} codes`,
  TOO_MANY_FILES: `the file holds more than ${MAX_ENCLOSED_FILES} other files`,
  TOO_COMPLEX: 'reading the file takes too much time or memory: use a screenshot of the QR code',
  UNSUPPORTED_FILE: 'this kind of file is not supported: use a picture, a PDF, a wallet pass, a mail message or text',
};

export type ScanErrorCode = keyof typeof MESSAGES;

/** Why a file gives no code. Its `code` is stable; its message never quotes the file. */
export class ScanError extends InputError {
  override name = 'ScanError';
  readonly code: ScanErrorCode;

  constructor(code: ScanErrorCode, message: string = MESSAGES[code]) {
    super(message);
    this.code = code;
  }
}

/** Runs a decoder and blames its failure on the file. Load the decoder beforehand, as an outage is not the file's fault. */
export async function decodeOr<T>(code: ScanErrorCode, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    throw error instanceof ScanError ? error : new ScanError(code);
  }
}
