// Takes a certificate apart without judging it, since a capture is for those that cannot be read.
import { decodeCbor } from '#certificates/hcert/cbor';
import { readSign1, type Sign1 } from '#certificates/hcert/cose';
import { decompress } from '#certificates/hcert/envelope';
import { MAX_INFLATED_BYTES } from '#certificates/limits';
import { decodeBase64url } from '#certificates/shc/base64url';
import { headerOf, toJws } from '#certificates/shc/carriers';
import { inflate } from '#inflate';
import { isObject, type Json, parseOrUndefined } from '#shared/json';
import { mask } from './mask.js';
import { HCERT_CLAIMS, HEALTH_CARD_CLAIMS } from './members.js';

export interface Message {
  /** The payload's real bytes, as they were signed. */
  content: Uint8Array;
  /** The signed message, with each byte of its payload overwritten. */
  blanked: Uint8Array;
  /** The masked payload, or null if it cannot be decoded. */
  payload: Json;
  /** The masked claims that stand around the payload. */
  claims?: Json;
}

const X = 0x58;
const KID = 4;
const MAX_KID_BYTES = 32;

/** A header that has more than an algorithm and a kid could hold anything. */
const isPlainHeader = (header: unknown): boolean =>
  header instanceof Map &&
  [...header].every(([key, value]) =>
    key === KID ? value instanceof Uint8Array && value.length <= MAX_KID_BYTES : [key, value].every(isSmallNumber),
  );
const isSmallNumber = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) < 1000;

/** The text must have opened as an envelope. */
export function splitHcert(text: string): Message {
  const bytes = decompress(text) as Uint8Array;
  const { content, protectedHeader } = readSign1(bytes) as Sign1;
  const [, unprotected] = decodeCbor(bytes) as unknown[];
  const headers = [unprotected, protectedHeader.length ? decodeCbor(protectedHeader) : new Map()];
  // A payload that was written in several pieces has been copied, so its place in the message is not known.
  const canBlankInPlace = content.buffer === bytes.buffer && headers.every(isPlainHeader);
  const start = content.byteOffset - bytes.byteOffset;
  const blanked = Uint8Array.from(bytes).fill(X, ...(canBlankInPlace ? [start, start + content.length] : []));

  const all = mask(decodeCbor(content), HCERT_CLAIMS);
  if (!isObject(all) || !isObject(all['-260'])) return { content, blanked, payload: all };
  const payloads = all['-260'];
  const key = ['1', '-6'].find((known) => known in payloads);
  if (!key) return { content, blanked, payload: all };
  const claims = { ...all, '-260': { ...payloads, [key]: 'see payload.json' } };
  return { content, blanked, payload: payloads[key] ?? null, claims };
}

/** The text must have opened as an envelope. */
export function splitHealthCard(text: string): Message {
  const jws = toJws(text) as string;
  const [header = '', payload = '', signature = ''] = jws.split('.');
  const { alg, kid, zip: _, ...others } = headerOf(jws) ?? {};
  const isPlain = /^\w{1,9} [\w-]{43}$/.test(`${alg} ${kid}`) && !Object.keys(others).length;
  const blank = (part: string) => 'X'.repeat(part.length);
  const blanked = new TextEncoder().encode([isPlain ? header : blank(header), blank(payload), signature].join('.'));

  const content = decodeBase64url(payload) ?? new Uint8Array();
  const json = new TextDecoder().decode(inflate(content, MAX_INFLATED_BYTES, 'raw') ?? content);
  return { content, blanked, payload: mask(parseOrUndefined(json), HEALTH_CARD_CLAIMS) };
}
