// The CBOR Web Token (RFC 8392) inside the signed message.
import type { Json, JsonObject } from '#shared/json';
import type { Strictness } from '../envelope.js';
import { readNumericDate } from '../numeric-date.js';
import { type Cbor, decodeCbor } from './cbor.js';

export interface Claims {
  iss: string | undefined;
  /** Whole seconds. */
  iat: number;
  exp: number | undefined;
  /** The payload under a key of claim -260, as its issuer wrote it. */
  payload(key: number): Json | undefined;
}

const Claim = { iss: 1, exp: 4, iat: 6, hcert: -260 } as const;

/** WHO's other payloads under claim -260. */
const LINK = 5;
const MEDICATION_LIST = -7;

export function readClaims(content: Uint8Array, strictness: Strictness): Claims | 'CBOR' | 'link' | 'medication' {
  const claims = decodeCbor(content);
  if (!(claims instanceof Map)) return 'CBOR';
  const hcert = claims.get(Claim.hcert);
  const unjudged = unjudgedPayload(hcert ?? claims.get(String(Claim.hcert)));
  if (unjudged) return unjudged;

  const [iss, writtenExp] = [claims.get(Claim.iss), claims.get(Claim.exp) ?? undefined];
  const [iat, exp] = [readNumericDate(claims.get(Claim.iat), strictness), readNumericDate(writtenExp, strictness)];
  if (iat === undefined || (exp === undefined && writtenExp !== undefined) || !(hcert instanceof Map)) return 'CBOR';
  return {
    iss: typeof iss === 'string' ? iss.trim() : undefined,
    iat: Math.floor(iat),
    exp: exp && Math.floor(exp),
    payload: (key) => (hcert.has(key) ? toJson(hcert.get(key) ?? null) : undefined),
  };
}

/** The issuers of links write the keys as text. */
function unjudgedPayload(hcert: Cbor | undefined): 'link' | 'medication' | undefined {
  if (!(hcert instanceof Map) || hcert.size !== 1) return undefined;
  const [key] = hcert.keys();
  return Number(key) === LINK ? 'link' : Number(key) === MEDICATION_LIST ? 'medication' : undefined;
}

/** What JSON cannot hold becomes null; members without a usable name are left out. */
function toJson(value: Cbor): Json {
  if (typeof value === 'string') return value;
  if (value instanceof Map) {
    const object: JsonObject = {};
    value.forEach((member, name) => {
      if (typeof name === 'string' && name !== '__proto__') object[name] = toJson(member);
    });
    return object;
  }
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Uint8Array || (typeof value === 'number' && !Number.isFinite(value))) return null;
  return value;
}
