// A SMART Health Card's JWS (RFC 7515). Its payload is signed as compressed, so nothing is inflated before the signature holds.
import { inflate } from '#inflate';
import { isObject, type Json, parseOrUndefined } from '#shared/json';
import { asciiBytes } from '../bytes.js';
import type { Credential } from '../credential.js';
import type { EnvelopeKind, Fault, Strictness } from '../envelope.js';
import { MAX_INFLATED_BYTES } from '../limits.js';
import { decodeBase64url } from './base64url.js';
import { headerOf, isChunk, isHealthCard, toJws } from './carriers.js';
import { readHealthCard } from './read.js';

/** The largest content that is allowed would take fewer digits even if it did not compress at all. */
const MAX_TEXT_LENGTH = 3 * MAX_INFLATED_BYTES;

/** A vaccine's code lies ten levels down, and a laboratory report's extensions a few more. */
const MAX_DEPTH = 32;

const utf8 = new TextDecoder();

export const healthCard: EnvelopeKind = {
  formats: ['shc'],
  stages: ['PREFIX', 'JWS', 'KID', 'SIGNATURE', 'COMPRESSION', 'SCHEMA'],
  matches: (text) => isHealthCard(text.trim()),
  open(untrimmed) {
    const text = untrimmed.trim();
    if (isChunk(text)) return 'chunk';
    const jws = (text.length <= MAX_TEXT_LENGTH && toJws(text)) || '';
    const header = headerOf(jws);
    const [, payload, signature, fourth] = jws.split('.', 4);
    const compressed = decodeBase64url(payload);
    const signatureBytes = decodeBase64url(signature);
    // `crit` names extensions that a reader must understand, and we know none.
    if (!compressed || !signatureBytes || fourth !== undefined || header?.zip !== 'DEF' || 'crit' in header)
      return 'JWS';
    return {
      kid: typeof header.kid === 'string' ? header.kid : undefined,
      kidIsSigned: true,
      algorithm: header.alg === 'ES256' ? 'ES256' : undefined,
      signature: signatureBytes,
      signed: asciiBytes(jws.slice(0, jws.lastIndexOf('.'))) as Uint8Array,
      read: (strictness) => readPayload(compressed, strictness),
    };
  },
};

function readPayload(compressed: Uint8Array, strictness: Strictness): Credential | Fault {
  const inflated = inflate(compressed, MAX_INFLATED_BYTES, 'raw');
  if (!inflated) return 'COMPRESSION';
  const claims = parseOrUndefined(utf8.decode(inflated));
  return isObject(claims) && isPlain(claims, MAX_DEPTH) ? readHealthCard(claims, strictness) : 'SCHEMA';
}

/** Rules and printers recurse through a payload, and `JSON.parse` reads `1e999` as infinity. */
function isPlain(value: Json | undefined, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'number' || Number.isFinite(value);
  if (levels === 0) return false;
  if (Array.isArray(value)) return value.every((item) => isPlain(item, levels - 1));
  for (const name in value) if (!isPlain(value[name], levels - 1)) return false;
  return true;
}
