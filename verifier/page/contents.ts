// Takes a certificate apart for emergency mode, whether or not its signature and its schema hold.
import { toBase64 } from '#certificates/bytes';
import { peekCredential } from '#certificates/formats';
import { type Cbor, decodeCbor } from '#certificates/hcert/cbor';
import { readSign1 } from '#certificates/hcert/cose';
import { decompress } from '#certificates/hcert/envelope';
import { MAX_INFLATED_BYTES } from '#certificates/limits';
import { decodeBase64url } from '#certificates/shc/base64url';
import { headerOf, isHealthCard, toJws } from '#certificates/shc/carriers';
import { inflate } from '#inflate';
import { isObject, type Json, parseOrUndefined } from '#shared/json';
import { toCountry } from '#shared/protocol/countries';
import { UNKNOWN_COUNTRY } from './countries.js';

export interface Contents {
  header: Json;
  claims: Json;
  payload: Json;
}

const CLAIM_NAMES: Record<string, string> = { 1: 'iss', 4: 'exp', 6: 'iat' };
const HEADER_NAMES: Record<string, string> = { 1: 'alg', 4: 'kid' };

/** Gives nothing if the text holds no signed message. */
export const contentsOf = (text: string): Contents | undefined =>
  isHealthCard(text) ? ofHealthCard(text) : ofHcert(text);

/** As the certificate itself claims it. */
export function countryOf(text: string, { claims }: Contents): string {
  const claimed = [isObject(claims) && claims.iss, peekCredential(text)?.country];
  return claimed.map((code) => typeof code === 'string' && toCountry(code)).find(Boolean) || UNKNOWN_COUNTRY;
}

function ofHcert(text: string): Contents | undefined {
  const bytes = decompress(text);
  const message = typeof bytes !== 'string' && readSign1(bytes);
  if (typeof bytes === 'string' || !message) return undefined;
  const [, unprotected] = decodeCbor(bytes) as Cbor[];
  const header = {
    protected: toJson(decodeCbor(message.protectedHeader), HEADER_NAMES),
    unprotected: toJson(unprotected, HEADER_NAMES),
  };
  const all = toJson(decodeCbor(message.content), CLAIM_NAMES);
  if (!isObject(all)) return { header, claims: all, payload: null };
  const { '-260': payloads = null, ...claims } = all;
  const [only, ...others] = isObject(payloads) ? Object.values(payloads) : [];
  return { header, claims, payload: only && !others.length ? only : payloads };
}

function ofHealthCard(text: string): Contents | undefined {
  const jws = toJws(text) ?? '';
  const [header, bytes] = [headerOf(jws), decodeBase64url(jws.split('.', 2)[1])];
  if (!header || !bytes) return undefined;
  const all = parseOrUndefined(new TextDecoder().decode(inflate(bytes, MAX_INFLATED_BYTES, 'raw') ?? bytes));
  const { vc = null, ...claims } = isObject(all) ? all : {};
  return { header, claims, payload: vc };
}

function toJson(value: Cbor | undefined, names: Record<string, string> = {}): Json {
  if (value instanceof Uint8Array) return toBase64(value);
  if (Array.isArray(value)) return value.map((item) => toJson(item));
  if (!(value instanceof Map)) return value ?? null;
  const nameOf = (key: number | string) => (typeof key === 'number' && names[key]) || key;
  return Object.fromEntries([...value].map(([key, member]) => [nameOf(key), toJson(member)]));
}

const MAX_DEPTH = 32;

/** Each plain value in `value`, with its path. */
export function flatten(value: unknown, path = '', depth = 0): [path: string, value: unknown][] {
  if (typeof value !== 'object' || value === null) return [[path, value]];
  if (depth === MAX_DEPTH) return [[path, '…']];
  return Object.entries(value).flatMap(([key, member]) => flatten(member, path ? `${path}.${key}` : key, depth + 1));
}
