// The `HC1:` envelope, which several formats can share.
import type { Json } from '#shared/json';
import type { Credential } from '../credential.js';
import type { ContentFault, Envelope, EnvelopeFault, SignatureAlgorithm, Strictness } from '../envelope.js';
import { type Claims, readClaims } from './claims.js';
import { signedPieces } from './cose.js';
import { unpack } from './unpack.js';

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

function readContent(content: Uint8Array, formats: PayloadFormat[], strictness: Strictness): Credential | ContentFault {
  const claims = readClaims(content, strictness);
  if (!claims) return 'CBOR';
  for (const { key, read } of formats) {
    const written = claims.payload(key);
    if (written !== undefined) return read(written, claims, strictness) ?? 'SCHEMA';
  }
  return 'CBOR';
}
