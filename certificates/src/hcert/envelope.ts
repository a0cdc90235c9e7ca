// The `HC1:` envelope, which several formats share.
import { inflate } from '#inflate';
import type { Json } from '#shared/json';
import type { Credential, Format } from '../credential.js';
import type { CodeLists, EnvelopeKind, Fault, SignatureAlgorithm, Strictness } from '../envelope.js';
import { MAX_INFLATED_BYTES } from '../limits.js';
import { decodeBase45 } from './base45.js';
import { type Claims, readClaims } from './claims.js';
import { readSign1, type Sign1, signedBytes } from './cose.js';

const PREFIX = 'HC1:';

interface PayloadFormat {
  /** Its key in claim -260. */
  key: number;
  format: Format;
  read(written: Json, claims: Claims, strictness: Strictness, valueSets: CodeLists): Credential | Fault;
}

/** The two that Annex IV of Implementing Decision (EU) 2021/1073 allows, by their COSE numbers. */
const ALGORITHMS = new Map<number | undefined, SignatureAlgorithm>([
  [-7, 'ES256'],
  [-37, 'PS256'],
]);

export const hcert = (payloads: PayloadFormat[]): EnvelopeKind => ({
  formats: payloads.map(({ format }) => format),
  stages: ['PREFIX', 'BASE45', 'COMPRESSION', 'COSE', 'KID', 'SIGNATURE', 'CBOR', 'SCHEMA'],
  matches: (text) => text.trimStart().startsWith(PREFIX),
  open(text) {
    const message = unpack(text);
    if (typeof message === 'string') return message;
    return {
      kid: message.kid,
      kidIsSigned: message.kidIsSigned,
      kidIsMalformed: message.kidIsText,
      algorithm: ALGORITHMS.get(message.alg),
      signature: message.signature,
      signed: signedBytes(message),
      read: (strictness, valueSets) => readContent(message.content, payloads, strictness, valueSets),
    };
  },
});

/** The bytes of the signed message in a QR code's text, or the layer that is broken. */
export function decompress(text: string): Uint8Array | Fault {
  const compressed = decodeBase45(text.trim().slice(PREFIX.length));
  if (!compressed) return 'BASE45';
  return inflate(compressed, MAX_INFLATED_BYTES) ?? 'COMPRESSION';
}

function unpack(text: string): Sign1 | Fault {
  const message = decompress(text);
  return typeof message === 'string' ? message : (readSign1(message) ?? 'COSE');
}

function readContent(
  content: Uint8Array,
  payloads: PayloadFormat[],
  strictness: Strictness,
  valueSets: CodeLists,
): Credential | Fault {
  const claims = readClaims(content, strictness);
  if (typeof claims === 'string') return claims;
  for (const { key, read } of payloads) {
    const written = claims.payload(key);
    if (written !== undefined) return read(written, claims, strictness, valueSets);
  }
  return 'CBOR';
}
