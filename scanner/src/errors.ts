import { InputError } from '#shared/errors';
import { MAX_FILE_BYTES, MAX_PDF_PAGES, MAX_PIXELS } from './limits.js';

const MESSAGES = {
  NO_CODE: 'no QR code can be read in it',
  DAMAGED_PICTURE: 'the picture is damaged or cut short',
  DAMAGED_PDF: 'the PDF is damaged or cut short',
  LOCKED_PDF: 'the PDF is locked with a password: save a copy without one',
  TOO_LARGE: `the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB`,
  TOO_MANY_PIXELS: `the picture has more than ${MAX_PIXELS / 1e6} megapixels`,
  TOO_MANY_PAGES: `the PDF has more than ${MAX_PDF_PAGES} pages`,
  UNSUPPORTED_FILE: 'this kind of file is not supported: use PNG, JPEG, PDF or text',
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
