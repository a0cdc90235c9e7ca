// JWTs for the servers. On node:crypto, because jose costs about 60 µs more a call and a check-in makes ten.
import { constants, type KeyObject, sign, verify } from 'node:crypto';
import { oncePer } from '#shared/once-per';
import { Problem } from '#shared/protocol/problem';
import { CLOCK_TOLERANCE_SECONDS } from '#shared/protocol/tokens';

export type Claims = Record<string, unknown>;

/** Nothing in it may be believed before `verifyJwt`. */
export interface UnverifiedJwt {
  alg: unknown;
  kid: string;
  claims: Claims;
  signedText: string;
  signature: Buffer;
}

/** Wallets read times into 32 bits. */
export const MAX_TIME = 2 ** 31 - 1;

const ALGORITHMS = new Map<unknown, { keyType: string; options: object }>([
  ['ES256', { keyType: 'prime256v1', options: { dsaEncoding: 'ieee-p1363' } }],
  ['PS256', { keyType: 'rsa', options: { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 } }],
  ['RS256', { keyType: 'rsa', options: { padding: constants.RSA_PKCS1_PADDING } }],
]);

export const invalidToken = (reason: string): Problem => new Problem('invalid-token', `The token ${reason}.`);

/** Two wallets decode segments with the standard alphabet. With these characters escaped, no `-` or `_` can arise. */
function toSegment(value: object): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return Buffer.from(JSON.stringify(value).replace(/[>?~-\uffff]/g, escaped)).toString('base64url');
}

function fromSegment(segment: string): Claims {
  try {
    const value: unknown = JSON.parse(Buffer.from(segment, 'base64url').toString());
    if (typeof value === 'object' && value !== null) return value as Claims;
  } catch {}
  throw invalidToken('is no JWT');
}

const headerOf = oncePer(({ kid }: { kid: string }) => toSegment({ typ: 'JWT', alg: 'ES256', kid }));

export function signJwt(key: { kid: string; privateKey: KeyObject }, claims: object): string {
  const signedText = `${headerOf(key)}.${toSegment(claims)}`;
  const signature = sign('sha256', Buffer.from(signedText), { key: key.privateKey, dsaEncoding: 'ieee-p1363' });
  return `${signedText}.${signature.toString('base64url')}`;
}

export function decodeJwt(token: string | undefined): UnverifiedJwt {
  if (!token) throw invalidToken('is missing');
  const [, header, payload, signature] = /^([\w-]+)\.([\w-]+)\.([\w-]+)$/.exec(token) ?? [];
  if (!header || !payload || !signature) throw invalidToken('is no signed JWT');
  const { alg, kid, crit } = fromSegment(header);
  if (typeof kid !== 'string') throw invalidToken('names no kid');
  if (crit !== undefined) throw invalidToken('has critical header extensions');
  return {
    alg,
    kid,
    claims: fromSegment(payload),
    signedText: token.slice(0, -signature.length - 1),
    signature: Buffer.from(signature, 'base64url'),
  };
}

/** Checks the signature with the key that was found for its kid. The token's `alg` must be one for that kind of key. */
export function verifySignature({ alg, signedText, signature }: UnverifiedJwt, key: KeyObject | undefined): void {
  if (!key) throw invalidToken('is signed with an unknown key');
  const algorithm = ALGORITHMS.get(alg);
  const keyType = key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType;
  if (!algorithm || algorithm.keyType !== keyType) throw invalidToken('has an alg that is not accepted for its key');
  if (!verify('sha256', Buffer.from(signedText), { key, ...algorithm.options }, signature)) {
    throw invalidToken('has a wrong signature');
  }
}

/** Checks signature and lifetime at `now` (seconds). Issuer, audience and subject are the caller's to check. */
export function verifyJwt(jwt: UnverifiedJwt, key: KeyObject | undefined, now: number): Claims {
  verifySignature(jwt, key);
  const { exp, iat, nbf } = jwt.claims;
  if (typeof exp !== 'number') throw invalidToken('has no exp');
  if (now > exp + CLOCK_TOLERANCE_SECONDS) throw invalidToken('has expired');
  for (const time of [iat ?? now, nbf ?? now]) {
    if (typeof time !== 'number' || time > now + CLOCK_TOLERANCE_SECONDS) throw invalidToken('is not valid yet');
  }
  return jwt.claims;
}

export const isFor = ({ aud }: Claims, audience: string): boolean =>
  Array.isArray(aud) ? aud.includes(audience) : aud === audience;
