// The CBOR Web Token (RFC 8392) inside the signed message.
import type { Json } from '#shared/json';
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

/** Below the claims, and below the map of claim -260. */
const PAYLOAD_LEVEL = 3;

/** WHO's other payloads under claim -260. */
const LINK = 5;
const MEDICATION_LIST = -7;

export function readClaims(content: Uint8Array, strictness: Strictness): Claims | 'CBOR' | 'link' | 'medication' {
  const claims = decodeCbor(content, PAYLOAD_LEVEL);
  if (!(claims instanceof Map)) return 'CBOR';
  const hcert = claims.get(Claim.hcert);
  const unjudged = unjudgedPayload(hcert ?? claims.get(String(Claim.hcert)));
  if (unjudged) return unjudged;

  const iss = claims.get(Claim.iss);
  const iat = readNumericDate(claims.get(Claim.iat), strictness);
  const exp = readNumericDate(claims.get(Claim.exp), strictness);
  if (iat === undefined || (exp === undefined && claims.get(Claim.exp) != null) || !(hcert instanceof Map))
    return 'CBOR';
  return {
    iss: typeof iss === 'string' ? iss.trim() : undefined,
    iat: Math.floor(iat),
    exp: exp && Math.floor(exp),
    payload: (key) => hcert.get(key) as Json | undefined,
  };
}

/** The issuers of links write the keys as text. */
function unjudgedPayload(hcert: Cbor | undefined): 'link' | 'medication' | undefined {
  if (!(hcert instanceof Map) || hcert.size !== 1) return undefined;
  return hcert.has(LINK) || hcert.has(`${LINK}`) ? 'link' : hcert.has(MEDICATION_LIST) ? 'medication' : undefined;
}
