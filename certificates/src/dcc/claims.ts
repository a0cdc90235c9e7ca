// The CBOR Web Token (RFC 8392) inside the signed message.

import type { Json } from '#shared/json';
import { type Cbor, decodeCbor } from '../hcert/cbor.js';
import { toJson } from '../hcert/to-json.js';
import { readLeniently } from './lenient.js';
import type { Payload } from './payload.js';
import { readStrictly } from './strict.js';

/** Two ways to read one kind of payload. Each gives undefined for what does not fit its schema. */
interface PayloadKind {
  /** As real issuers write it. */
  lenient(written: Json): Payload | undefined;
  /** As its specification demands. */
  strict(written: Json): Payload | undefined;
}

/** By their key inside claim -260. */
const PAYLOAD_KINDS = new Map<number, PayloadKind>([[1, { lenient: readLeniently, strict: readStrictly }]]);

export interface Claims {
  /** Not always a country: `CNAM`, `CH BAG`. */
  iss: string | undefined;
  /** Whole seconds. */
  iat: number;
  exp: number;
  kind: PayloadKind;
  /** The payload as its issuer wrote it. */
  written: Json;
}

const Claim = { iss: 1, exp: 4, iat: 6, hcert: -260 } as const;

/** The range of a `Date`. */
const MAX_SECONDS = 8.64e12;

const isTime = (value: Cbor | undefined): value is number =>
  typeof value === 'number' && Math.abs(value) <= MAX_SECONDS;

export function readClaims(content: Uint8Array): Claims | undefined {
  const claims = decodeCbor(content);
  if (!(claims instanceof Map)) return undefined;
  const [iss, iat, exp, hcert] = [Claim.iss, Claim.iat, Claim.exp, Claim.hcert].map((key) => claims.get(key));
  if (!isTime(iat) || !isTime(exp) || !(hcert instanceof Map)) return undefined;
  for (const [key, kind] of PAYLOAD_KINDS) {
    const payload = hcert.get(key);
    if (payload === undefined) continue;
    const issuer = typeof iss === 'string' ? iss.trim() : undefined;
    return { iss: issuer, iat: Math.floor(iat), exp: Math.floor(exp), kind, written: toJson(payload) };
  }
  return undefined;
}
