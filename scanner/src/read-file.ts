// Tells a file's kind from its content and reads it. This runs in the worker.
import { joinChunks } from '#certificates/shc/carriers';
import { decodeText } from '#shared/text';
import { ScanError, type ScanErrorCode } from './errors.js';
import { MAX_CODES, MAX_ENCLOSED_FILES, MAX_UNPACKED_BYTES } from './limits.js';
import { type Answer, type Job, joinScans, type Scan, toFailure } from './messages.js';
import { pictureKindOf } from './pictures/headers.js';
import { isCertificate } from './text/prefix.js';
import { certificatesInCode, readText } from './text/read-text.js';
import { withinMemoryLimits } from './wasm.js';

const ZIP = 'PK\x03\x04';
const PDF = /%PDF-\d\.\d[\r\n]|^%PDF-/;
const MIME_HEADER = /^(content-transfer-encoding:|content-type:\s*(multipart|message)\/)/im;
/** The servers that a message has passed through may put this much above its MIME headers. */
const MAX_MAIL_HEADER_BYTES = 64 * 1024;

const SEEN_BUT_UNREAD = 'no QR code can be read in it: one is seen, but is too blurred or damaged';

/** Logos, signatures and the like are enclosed beside certificates, and are no cause for doubt. */
const HOLDS_NO_CODE: ScanErrorCode[] = ['NO_CODE', 'UNSUPPORTED_FILE'];

export async function readFile({ bytes, password }: Job): Promise<Answer> {
  try {
    const { codes, unread } = await withinMemoryLimits(() => new FileReading(password).read(bytes));
    if (codes.length > MAX_CODES) throw new ScanError('TOO_MANY_CODES');
    if (!codes.length) throw new ScanError('NO_CODE', unread ? SEEN_BUT_UNREAD : undefined);
    return { scan: { codes: joinChunks(codes), unread } };
  } catch (error) {
    return toFailure(error);
  }
}

/** One file with all that is enclosed in it, which shares its limits. Each reader is loaded when a file needs it. */
class FileReading {
  private filesLeft = MAX_ENCLOSED_FILES;
  private bytesLeft = MAX_UNPACKED_BYTES;

  constructor(private readonly password: string | undefined) {}

  async read(bytes: Uint8Array): Promise<Scan> {
    const head = String.fromCharCode(...bytes.subarray(0, 1024));
    const kind = pictureKindOf(head);
    if (kind) return unwrapCodes(await (await import('./pictures/picture.js')).readPicture(bytes, kind));
    if (head.startsWith(ZIP)) return this.readEnclosed(await (await import('./zip.js')).unzip(bytes, this.admit));
    if (!head.startsWith('%PDF-') && MIME_HEADER.test(decodeText(bytes.subarray(0, MAX_MAIL_HEADER_BYTES)))) {
      return this.readEnclosed(await (await import('./mail.js')).partsOfMail(bytes, this.admit));
    }
    if (PDF.test(head)) return unwrapCodes(await (await import('./pdf.js')).readPdf(bytes, this.password));
    return { codes: readText(bytes), unread: 0 };
  }

  private readonly admit = (size: number): void => {
    this.filesLeft -= 1;
    this.bytesLeft -= size;
    if (this.filesLeft < 0) throw new ScanError('TOO_MANY_FILES');
    if (this.bytesLeft < 0) throw new ScanError('TOO_LARGE', 'the files in it are too large when unpacked');
  };

  /** A file that cannot be opened counts as unread beside a certificate, and is the error if there is none. */
  private async readEnclosed(files: Uint8Array[]): Promise<Scan> {
    const scans: Scan[] = [];
    const failures: ScanError[] = [];
    for (const file of files) {
      try {
        scans.push(await this.read(file));
      } catch (error) {
        if (!(error instanceof ScanError)) throw error;
        if (!HOLDS_NO_CODE.includes(error.code)) failures.push(error);
      }
    }
    const { codes, unread } = joinScans(scans);
    const failure = failures.find(({ code }) => code === 'LOCKED_PDF') ?? failures[0];
    if (failure && !codes.some(isCertificate)) throw failure;
    return { codes, unread: unread + failures.length };
  }
}

const unwrapCodes = ({ codes, unread }: Scan): Scan => ({
  codes: [...new Set(codes.flatMap(certificatesInCode))],
  unread,
});
