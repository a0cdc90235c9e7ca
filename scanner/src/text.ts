import { decodeText, linesOf } from '#shared/text';
import { ScanError } from './errors.js';

/** No certificate is this short, so a shorter line was wrapped by a mail program or an editor. */
const WRAPPED_BELOW = 200;
const BASE45_LINE = /^[0-9A-Z $%*+./:-]+$/;
/** A control character that is not white space. */
const BINARY = /(?!\s)\p{Cc}/u;

/** Whether a code is meant as a certificate, even one of a version that will be refused. */
export const isCertificate = (code: string): boolean => /^\s*HC[0-9A-Z]:/i.test(code);

/** The certificates in a text, one a line; if it has none, the whole text, which may be another kind of code. */
export function readText(bytes: Uint8Array): string[] {
  const text = decodeText(bytes);
  // Only line ends divide certificates: the space is one of base45's characters. Web pages make it a no-break space.
  const lines = linesOf(text.replaceAll('\u00a0', ' '));
  const certificates = lines.flatMap((line, index) => (isCertificate(line) ? [unwrap(lines, index)] : []));
  if (certificates.length) return certificates;
  if (BINARY.test(text.slice(0, 1024))) throw new ScanError('UNSUPPORTED_FILE');
  if (!text.trim()) throw new ScanError('NO_CODE', 'the file is empty');
  return [text.trim()];
}

function unwrap(lines: string[], start: number): string {
  let text = lines[start] ?? '';
  if (text.length >= WRAPPED_BELOW) return text.trim();
  for (let next = start + 1; continues(lines[next] ?? ''); next++) text += lines[next];
  return text.trim();
}

const continues = (line: string): boolean => BASE45_LINE.test(line) && !isCertificate(line);
