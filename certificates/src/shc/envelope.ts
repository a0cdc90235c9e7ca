// A SMART Health Card's JWS (RFC 7515). Its payload is signed as compressed, so nothing is inflated before the signature holds.
import { inflate } from '#inflate';
import { isObject, type Json, parseOrUndefined } from '#shared/json';
import type { Credential } from '../credential.js';
import type { EnvelopeKind, Fault, Strictness } from '../envelope.js';
import { MAX_INFLATED_BYTES } from '../limits.js';
import { fromBase64url, headerOf, isChunk, isHealthCard, toJws } from './carriers.js';
import { readHealthCard } from './read.js';

const COMPACT_JWS = /^([\w-]+\.([\w-]+))\.([\w-]+)$/;

/** The largest content that is allowed would take fewer digits even if it did not compress at all. */
const MAX_TEXT_LENGTH = 3 * MAX_INFLATED_BYTES;

/** A vaccine's code lies ten levels down, and a laboratory report's extensions a few more. */
const MAX_DEPTH = 32;

const utf8 = { encoder: new TextEncoder(), decoder: new TextDecoder() };

export const healthCard: EnvelopeKind = {
  formats: ['shc'],
  stages: ['PREFIX', 'JWS', 'KID', 'SIGNATURE', 'COMPRESSION', 'SCHEMA'],
  matches: (text) => isHealthCard(text.trim()),
  open(untrimmed) {
    const text = untrimmed.trim();
    if (isChunk(text)) return 'chunk';
    const jws = (text.length <= MAX_TEXT_LENGTH && toJws(text)) || '';
    const [, signed, payload = '', encodedSignature = ''] = COMPACT_JWS.exec(jws) ?? [];
    const [header, signature] = [headerOf(jws), bytesOf(encodedSignature)];
    // `crit` names extensions that a reader must understand, and we know none.
    if (!signature || header?.zip !== 'DEF' || 'crit' in header) return 'JWS';
    return {
      kid: typeof header.kid === 'string' ? header.kid : undefined,
      kidIsSigned: true,
      algorithm: header.alg === 'ES256' ? 'ES256' : undefined,
      signature,
      signed: [utf8.encoder.encode(signed)],
      read: (strictness) => readPayload(payload, strictness),
    };
  },
};

function readPayload(payload: string, strictness: Strictness): Credential | Fault {
  const compressed = bytesOf(payload);
  const inflated = compressed && inflate(compressed, MAX_INFLATED_BYTES, 'raw');
  if (!inflated) return 'COMPRESSION';
  const claims = parseOrUndefined(utf8.decoder.decode(inflated));
  return isObject(claims) && isPlain(claims, MAX_DEPTH) ? readHealthCard(claims, strictness) : 'SCHEMA';
}

function bytesOf(base64url: string): Uint8Array | undefined {
  const characters = fromBase64url(base64url);
  if (characters === undefined) return undefined;
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes;
}

/** Rules and printers recurse through a payload, and `JSON.parse` reads `1e999` as infinity. */
function isPlain(value: Json | undefined, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'number' || Number.isFinite(value);
  return levels > 0 && Object.values(value).every((member) => isPlain(member, levels - 1));
}
