import { ScanError } from './errors.js';
import { MAX_FILE_BYTES } from './limits.js';
import { readText } from './text.js';

interface Kind {
  /** Tested against the file's first kilobyte. */
  signature: RegExp;
  read(bytes: Uint8Array): Promise<string[]>;
}

/** Each reader is loaded when a file needs it. Whatever has no signature is taken for text. */
const KINDS: Kind[] = [
  { signature: /^\x89PNG/, read: async (bytes) => (await import('./picture.js')).readPicture(bytes, 'png') },
  { signature: /^\xff\xd8\xff/, read: async (bytes) => (await import('./picture.js')).readPicture(bytes, 'jpeg') },
  { signature: /%PDF-\d\.\d[\r\n]|^%PDF-/, read: async (bytes) => (await import('./pdf.js')).readPdf(bytes) },
];

/**
 * The text of every code in a text file, PNG, JPEG or PDF, be it a certificate or not: at least one, and each once.
 * Throws ScanError. Any other error means that a reader could not be loaded.
 */
export async function readCodes(bytes: Uint8Array): Promise<string[]> {
  if (bytes.length > MAX_FILE_BYTES) throw new ScanError('TOO_LARGE');
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const read = KINDS.find(({ signature }) => signature.test(head))?.read ?? readText;
  const codes = await read(bytes);
  if (!codes.length) throw new ScanError('NO_CODE');
  return [...new Set(codes)];
}
