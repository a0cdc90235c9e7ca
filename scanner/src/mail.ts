import PostalMime from 'postal-mime';
import { decodeText, encodingOf } from '#shared/text';
import { decodeOr, ScanError } from './errors.js';

/** The parser keeps an object for each line. The largest file has about half as many when it is all attachments. */
const MAX_LINES = 500_000;
/** A mailbox's `From ` line, or a title, may stand above the first header. */
const FIRST_HEADER = /^[\w-]+:/m;

const utf8 = new TextEncoder();

/** A message's text and attachments, each as a file. `admit` gets each size, and may throw. */
export async function partsOfMail(bytes: Uint8Array, admit: (size: number) => void): Promise<Uint8Array[]> {
  const message = fromFirstHeader(encodingOf(bytes) === 'utf-8' ? bytes : utf8.encode(decodeText(bytes)));
  if (countLines(message) > MAX_LINES) throw new ScanError('TOO_COMPLEX');
  const { text, html, attachments } = await decodeOr('DAMAGED_CONTAINER', () => PostalMime.parse(message));
  const parts = [text, html, ...attachments.map(({ content }) => content)].flatMap((part) => {
    if (!part) return [];
    return typeof part === 'string' ? utf8.encode(part) : new Uint8Array(part);
  });
  for (const { length } of parts) admit(length);
  return parts;
}

function fromFirstHeader(bytes: Uint8Array): Uint8Array {
  const head = String.fromCharCode(...bytes.subarray(0, 1024)).replace(/^\xef\xbb\xbf/, '\n\n\n');
  const message = bytes.subarray(Math.max(0, head.search(FIRST_HEADER)));
  // The parser does not take a carriage return alone for a line end.
  return /\r[^\r\n]/.test(head) ? message.map((byte) => (byte === 0x0d ? 0x0a : byte)) : message;
}

const countLines = (bytes: Uint8Array): number => bytes.reduce((count, byte) => count + Number(byte === 0x0a), 0);
