// The `HC1:` envelope, which several formats can share.
import { inflate } from '#inflate';
import type { Json } from '#shared/json';
import type { Credential } from '../credential.js';
import type { ContentFault, Envelope, EnvelopeFault, SignatureAlgorithm, Strictness } from '../envelope.js';
import { decodeBase45 } from './base45.js';
import { type Claims, readClaims } from './claims.js';
import { readSign1, type Sign1, signedPieces } from './cose.js';

const PREFIX = 'HC1:';
const MAX_INFLATED_BYTES = 64 * 1024;

interface PayloadFormat {
  /** Its key in claim -260. */
  key: number;
  /** Gives undefined for a payload that does not fit the format's schema. */
  read(written: Json, claims: Claims, strictness: Strictness): Credential | undefined;
}

/** The two that Annex IV of Implementing Decision (EU) 2021/1073 allows, by their COSE numbers. */
const ALGORITHMS = new Map<number | undefined, SignatureAlgorithm>([
  [-7, 'ES256'],
  [-37, 'PS256'],
]);

export const hcert =
  (formats: PayloadFormat[]) =>
  (text: string): Envelope | EnvelopeFault => {
    const message = unpack(text);
    if (typeof message === 'string') return message;
    return {
      kid: message.kid,
      kidIsSigned: message.kidIsSigned,
      algorithm: ALGORITHMS.get(message.alg),
      signature: message.signature,
      signed: signedPieces(message),
      read: (strictness) => readContent(message.content, formats, strictness),
    };
  };

/** Takes a QR code's text apart as far as the signed message, or names the layer that is broken. */
function unpack(text: string): Sign1 | EnvelopeFault {
  const trimmed = text.trim();
  if (!trimmed.startsWith(PREFIX)) return 'PREFIX';
  const compressed = decodeBase45(trimmed.slice(PREFIX.length));
  if (!compressed) return 'BASE45';
  const message = inflate(compressed, MAX_INFLATED_BYTES);
  if (!message) return 'COMPRESSION';
  return readSign1(message) ?? 'COSE';
}

function readContent(content: Uint8Array, formats: PayloadFormat[], strictness: Strictness): Credential | ContentFault {
  const claims = readClaims(content, strictness);
  if (!claims) return 'CBOR';
  for (const { key, read } of formats) {
    const written = claims.payload(key);
    if (written !== undefined) return read(written, claims, strictness) ?? 'SCHEMA';
  }
  return 'CBOR';
}
