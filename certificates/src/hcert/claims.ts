// The CBOR Web Token (RFC 8392) inside the signed message.
import type { Json, JsonObject } from '#shared/json';
import type { Strictness } from '../envelope.js';
import { type Cbor, decodeCbor } from './cbor.js';

export interface Claims {
  iss: string | undefined;
  /** Whole seconds. */
  iat: number;
  exp: number;
  /** The payload under a key of claim -260, as its issuer wrote it. */
  payload(key: number): Json | undefined;
}

const Claim = { iss: 1, exp: 4, iat: 6, hcert: -260 } as const;

/** The range of a `Date`. */
const MAX_SECONDS = 8.64e12;

/** This is the year 2001 in milliseconds. In seconds it is far beyond 9999, which some issuers write for "never". */
const MIN_MILLISECONDS = 1e12;

function readTime(value: Cbor | undefined, strictness: Strictness): number | undefined {
  if (typeof value !== 'number' || !(Math.abs(value) <= MAX_SECONDS)) return undefined;
  if (value < MIN_MILLISECONDS) return Math.floor(value);
  return strictness === 'lenient' ? Math.floor(value / 1000) : undefined;
}

export function readClaims(content: Uint8Array, strictness: Strictness): Claims | undefined {
  const claims = decodeCbor(content);
  if (!(claims instanceof Map)) return undefined;
  const [iat, exp] = [Claim.iat, Claim.exp].map((key) => readTime(claims.get(key), strictness));
  const [iss, hcert] = [claims.get(Claim.iss), claims.get(Claim.hcert)];
  if (iat === undefined || exp === undefined || !(hcert instanceof Map)) return undefined;
  const payload = (key: number) => (hcert.has(key) ? toJson(hcert.get(key) ?? null) : undefined);
  return { iss: typeof iss === 'string' ? iss.trim() : undefined, iat, exp, payload };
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
