// The forms in which a SMART Health Card's JWS travels: as it is, as a QR code's digits, and in several QR codes.
import { isObject, type JsonObject, parseOrUndefined } from '#shared/json';
import { asciiBytes } from '../bytes.js';
import { decodeBase64url } from './base64url.js';

/** `shc:/` and digits. A chunk has its number and the count of chunks between them. */
const NUMERIC = /^shc:\/(?:(\d{1,3})\/(\d{1,3})\/)?/i;
/** The start of a JWS. In base64, a JSON object begins with one of these two pairs. */
const HEADER = /^(e[wy][\w-]{10,1000})\./;

/** Each pair of digits is a character's code, less that of the lowest character in a JWS. */
const LOWEST_CHARACTER = 45;
const ZERO = 48;

const utf8 = new TextDecoder();

/** A JWS counts only with a health card's compression, so that a wallet never sends some other token. */
export const isHealthCard = (text: string): boolean =>
  NUMERIC.test(text) || /"zip"\s*:\s*"DEF"/.test(headerTextOf(text));

const headerTextOf = (jws: string): string => utf8.decode(decodeBase64url(HEADER.exec(jws)?.[1]));

/** One of several QR codes, which cannot be judged without the others. */
export function isChunk(text: string): boolean {
  const [, number = '1', count = '1'] = NUMERIC.exec(text) ?? [];
  return number !== '1' || count !== '1';
}

export function headerOf(jws: string): JsonObject | undefined {
  const header = parseOrUndefined(headerTextOf(jws));
  return isObject(header) ? header : undefined;
}

/** The characters that a card's or a chunk's text stands for. Undefined if its digits are none, or an odd number. */
export function toJws(text: string): string | undefined {
  const start = NUMERIC.exec(text)?.[0].length;
  if (start === undefined) return text;
  const bytes = asciiBytes(text);
  if (!bytes || (bytes.length - start) % 2) return undefined;
  let written = 0;
  for (let at = start; at < bytes.length; at += 2) {
    const tens = (bytes[at] as number) - ZERO;
    const ones = (bytes[at + 1] as number) - ZERO;
    if (tens < 0 || tens > 9 || ones < 0 || ones > 9) return undefined;
    bytes[written++] = 10 * tens + ones + LOWEST_CHARACTER;
  }
  return utf8.decode(bytes.subarray(0, written));
}

/** A whole card, in any form, as its QR code has it. */
export function toNumeric(text: string): string {
  const pairOf = (character: string) => String(character.charCodeAt(0) - LOWEST_CHARACTER).padStart(2, '0');
  return `shc:/${Array.from(toJws(text) ?? '', pairOf).join('')}`;
}

/**
 * Puts each card whose chunks are all among the codes in the place of its first chunk. Other codes stay as they are.
 * Nothing in a chunk names its card, so of several cards with equally many chunks, each number's first goes to the first.
 */
export function joinChunks(codes: readonly string[]): string[] {
  const cardsByCount = new Map<number, Map<number, string>[]>();
  const places = [...new Set(codes)].flatMap((code): (string | (() => string[]))[] => {
    const [, number = 0, count = 0] = NUMERIC.exec(code)?.map(Number) ?? [];
    if (!(count > 1 && number >= 1 && number <= count)) return [code];
    const cards = cardsByCount.get(count) ?? [];
    const open = cards.find((card) => !card.has(number));
    if (open) {
      open.set(number, code);
      return [];
    }
    const chunks = new Map([[number, code]]);
    cardsByCount.set(count, [...cards, chunks]);
    return [() => (chunks.size === count ? [joined(chunks)] : [...chunks.values()])];
  });
  return places.flatMap((place) => (typeof place === 'string' ? place : place()));
}

function joined(chunks: Map<number, string>): string {
  const inOrder = [...chunks].sort(([a], [b]) => a - b);
  return `shc:/${inOrder.map(([, chunk]) => chunk.replace(NUMERIC, '')).join('')}`;
}

/** The cards in a `.smart-health-card` file's text, which may be different people's. */
export function cardsInFile(text: string): string[] {
  const file = text.includes('"verifiableCredential"') && parseOrUndefined(text.trim());
  const cards = isObject(file) ? [file.verifiableCredential].flat() : [];
  return cards.filter((card) => typeof card === 'string');
}
