// Finds certificates in text: on lines of their own, or inside a sentence, a link, JSON, CSV or HTML.
import { decodeText } from '#shared/text';
import { ScanError } from '../errors.js';
import { MAX_CODES } from '../limits.js';
import { unescapeHtml, unescapeJson, unescapeUrl } from './escapes.js';
import { damagedCertificate, wholeCertificate } from './hcert.js';
import { findHealthCards } from './health-card.js';
import { isCertificate } from './prefix.js';

/** At the start of a line any version counts, so that it can be refused by name. Elsewhere, the colon may be escaped. */
const START = /^[^\S\r\n]{0,80}([Hh][Cc][0-9A-Za-z]:)|HC1(?::|%3[Aa]|\\u003[Aa]|&#58;|&#x3[Aa];)/gm;
/** A QR code holds 4,296 characters at most, and escapes make them longer. */
const MAX_WRITTEN_LENGTH = 12_000;
/** A prefix with less than this behind it, in the middle of a line, is only being talked about. */
const MIN_DAMAGED_LENGTH = 40;
/** A certificate may be written down several times, and counts once. */
const MAX_PREFIXES = 3 * MAX_CODES;
/** A control character that is not white space. */
const BINARY = /(?!\s)\p{Cc}/u;

/** The ways in which a certificate may have been written down. Its checksum tells which is the right one. */
const UNESCAPES: ((written: string) => string)[] = [
  (written) => written,
  unescapeJson,
  unescapeUrl,
  (written) => unescapeUrl(written.replaceAll('+', ' ')),
  unescapeHtml,
];

/** The certificates in a text file; if it has none, the start of the text, which may be another kind of code. */
export function readText(bytes: Uint8Array): string[] {
  const text = decodeText(bytes);
  const certificates = findCertificates(text);
  if (certificates.length) return certificates;
  if (BINARY.test(text.slice(0, 1024))) throw new ScanError('UNSUPPORTED_FILE');
  if (!text.trim()) throw new ScanError('NO_CODE', 'the file is empty');
  return [text.trim().slice(0, MAX_WRITTEN_LENGTH)];
}

/** A QR code may hold a link with the certificate in it. Any other code stays as it is. */
export function certificatesInCode(code: string): string[] {
  const certificates = isCertificate(code) ? [] : findCertificates(code);
  return certificates.length ? certificates : [code];
}

const findCertificates = (text: string): string[] => [...findHcerts(text), ...findHealthCards(text)];

function findHcerts(text: string): string[] {
  const found = new Set<string>();
  const excerpts = new Set<string>();
  let previous = '';
  let count = 0;
  for (const { 0: match, 1: atLineStart, index } of text.matchAll(START)) {
    if (++count > MAX_PREFIXES) throw new ScanError('TOO_MANY_CODES');
    const start = atLineStart ? index + match.length - atLineStart.length : index;
    // The space is one of base45's characters, and web pages make it a no-break space.
    const written = text.slice(start, start + MAX_WRITTEN_LENGTH).replace(/[\u00a0\u202f]/g, ' ');
    // Base45 can spell the prefix by chance, in the middle of a certificate.
    if (previous.indexOf(written.slice(0, 8), MIN_DAMAGED_LENGTH) > 0) continue;
    const whole = readWhole(written);
    const certificate = whole ?? readDamaged(written, Boolean(atLineStart));
    if (!certificate) continue;
    if (!whole && !atLineStart) excerpts.add(certificate);
    found.add(certificate);
    previous = certificate;
    if (found.size > MAX_CODES) throw new ScanError('TOO_MANY_CODES');
  }
  // A pass's caption or a link's label may repeat the start of a certificate that is there in full.
  const certificates = [...found];
  const isRepeated = (excerpt: string) =>
    certificates.some((other) => !excerpts.has(other) && other.startsWith(excerpt.replace(/[. ]+$/, '')));
  return certificates.filter((certificate) => !(excerpts.has(certificate) && isRepeated(certificate)));
}

function readWhole(written: string): string | undefined {
  for (const unescaped of UNESCAPES) {
    const certificate = wholeCertificate(unescaped(written));
    if (certificate) return certificate;
  }
  return undefined;
}

/** A damaged certificate is handed on too, so that it is refused with a reason and not passed over. */
function readDamaged(written: string, isAtLineStart: boolean): string | undefined {
  if (isAtLineStart) return damagedCertificate(written);
  const unescaped = isCertificate(written) ? unescapeJson(written) : unescapeUrl(unescapeHtml(unescapeJson(written)));
  const certificate = damagedCertificate(unescaped.replace(/[^\r\n0-9A-Z $%*+./:-].*/s, ''));
  return certificate.length >= MIN_DAMAGED_LENGTH ? certificate : undefined;
}
