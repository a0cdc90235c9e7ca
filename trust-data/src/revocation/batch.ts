import { HASH_BYTES, HASH_TYPES, type HashType } from '#judging/revocation-lookup';
import { countryCode } from '#judging/rules/codes';
import { InputError } from '#shared/errors';
import { isObject } from '#shared/json';
import { parseTime } from '#shared/protocol/time';
import { printable } from '#shared/text';

/** Which certificates a batch can revoke, and for how long. */
export interface Scope {
  country: string;
  /** Null stands for any signer. */
  kid: string | null;
  hashType: HashType;
  /** In seconds. */
  expires: number;
}

export interface Batch extends Scope {
  /** 16 bytes an entry. */
  hashes: Buffer;
}

const BASE64 = /^[\w+/-]{2,}={0,2}$/;
/** Fewer digits would be a year or a date, and read as seconds the batch would have expired long ago. */
const SECONDS = /^\d{10,15}(\.\d+)?$/;
const ZONE_NAME = /\[[\w/+:-]+\]\s*$/;
const BASE64_HASH = /^[\w+/-]{22}(==)?$/;

/** Reads `{country, expires, kid, hashType, entries: [{hash}]}`. */
export function readBatch(json: unknown): Batch {
  if (!isObject(json)) throw mustBe('a batch', 'an object', json);
  const scope = readScope(json);
  if (!Array.isArray(json.entries)) throw mustBe('"entries"', 'an array', json.entries);
  const hashes = Buffer.allocUnsafe(json.entries.length * HASH_BYTES);
  let filled = 0;
  for (const [index, entry] of json.entries.entries()) filled += decodeEntry(entry, index, hashes, filled);
  return { ...scope, hashes: hashes.subarray(0, filled) };
}

export const readScope = ({ country, kid, hashType, expires }: Record<string, unknown>): Scope => ({
  country: readText('"country"', 'a country code', country, countryCode),
  kid: readKid(kid),
  hashType: readHashType(hashType),
  expires: readExpiry(expires),
});

/** Gives standard base64 for either alphabet, and null for any signer. */
export function readKid(json: unknown): string | null {
  if (json === null || json === undefined) return null;
  if (typeof json === 'string' && json.trim().toUpperCase() === 'UNKNOWN_KID') return null;
  return readText('"kid"', 'base64, UNKNOWN_KID or null', json, (text) =>
    BASE64.test(text) ? Buffer.from(text, 'base64').toString('base64') : undefined,
  );
}

/** The gateway takes any text for a kid. One that is not base64 names no signer, so it stands for any. */
export const readUploadedKid = (json: unknown): string | null =>
  typeof json === 'string' && BASE64.test(json.trim()) ? readKid(json) : null;

/** Reads the forms of Java's ZonedDateTime that the gateway relays: also seconds, and a zone's name after the offset. */
export function readExpiry(json: unknown): number {
  if (SECONDS.test(String(json))) return Math.ceil(Number(json));
  return readTime('"expires"', typeof json === 'string' ? json.replace(ZONE_NAME, '') : json);
}

export const readHashType = (json: unknown): HashType =>
  readText('"hashType"', 'SIGNATURE, UCI or COUNTRYCODEUCI', json, (text) =>
    HASH_TYPES.find((type) => type === text.toUpperCase()),
  );

export const readTime = (what: string, json: unknown): number =>
  readText(what, 'a time with an offset, such as 2030-01-01T00:00:00Z', json, parseTime);

/** Writes an entry's hash into `target`, and returns the number of bytes written. */
export function decodeEntry(entry: unknown, index: number, target: Buffer, offset: number): number {
  if (!isObject(entry)) throw mustBe(`entry ${index + 1}`, 'an object with a "hash"', entry);
  const { hash } = entry;
  // Gateways hold entries whose hash is null. A misspelt member is no such entry: it would revoke nobody.
  if (hash === null || (hash === undefined && Object.keys(entry).length === 0)) return 0;
  const text = typeof hash === 'string' ? hash.trim() : '';
  if (!BASE64_HASH.test(text)) throw mustBe(`the "hash" of entry ${index + 1}`, '16 bytes in base64', hash);
  return target.write(text, offset, HASH_BYTES, 'base64');
}

function readText<Value>(what: string, form: string, json: unknown, parse: (text: string) => Value | undefined): Value {
  const value = typeof json === 'string' ? parse(json.trim()) : undefined;
  if (value === undefined) throw mustBe(what, form, json);
  return value;
}

export function mustBe(what: string, form: string, found: unknown): InputError {
  const shown = found === undefined ? 'missing' : printable(JSON.stringify(found).slice(0, 60));
  return new InputError(`${what} must be ${form}, but is ${shown}`);
}
