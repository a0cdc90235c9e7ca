// JWTs for the servers. They use node:crypto, because jose costs about 60 µs more a call and a check-in makes ten.
import { constants, hash, type KeyObject, sign, verify } from 'node:crypto';
import { oncePer } from '#shared/once-per';
import { Problem } from '#shared/protocol/problem';
import { CLOCK_TOLERANCE_SECONDS } from '#shared/protocol/tokens';

export type Claims = Record<string, unknown>;

/** Nothing in it may be believed before `verifyJwt`. */
export interface UnverifiedJwt {
  kid: string;
  header: Claims;
  claims: Claims;
  signedText: string;
  signature: Buffer;
}

/** Wallets read times into 32 bits. */
export const MAX_TIME = 2 ** 31 - 1;

const ALGORITHMS = new Map<unknown, { keyTypes: string[]; options: object }>([
  ['ES256', { keyTypes: ['prime256v1'], options: { dsaEncoding: 'ieee-p1363' } }],
  ['PS256', { keyTypes: ['rsa', 'rsa-pss'], options: { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 } }],
  ['RS256', { keyTypes: ['rsa'], options: { padding: constants.RSA_PKCS1_PADDING } }],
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

const headerOf = ({ kid }: { kid: string }, more?: object): string =>
  toSegment({ typ: 'JWT', alg: 'ES256', kid, ...more });
const plainHeaderOf = oncePer(headerOf);

export function signJwt(key: { kid: string; privateKey: KeyObject }, claims: object, header?: object): string {
  const signedText = `${header ? headerOf(key, header) : plainHeaderOf(key)}.${toSegment(claims)}`;
  const signature = sign('sha256', Buffer.from(signedText), { key: key.privateKey, dsaEncoding: 'ieee-p1363' });
  return `${signedText}.${signature.toString('base64url')}`;
}

/** All tokens of one signer have the same header. */
let lastHeader = { segment: '', header: {} as Claims };

export function decodeJwt(token: string | undefined): UnverifiedJwt {
  if (!token) throw invalidToken('is missing');
  const [, headerSegment, payload, signature] = /^([\w-]+)\.([\w-]+)\.([\w-]+)$/.exec(token) ?? [];
  if (!headerSegment || !payload || !signature) throw invalidToken('is no signed JWT');
  if (lastHeader.segment !== headerSegment) lastHeader = { segment: headerSegment, header: fromSegment(headerSegment) };
  const { header } = lastHeader;
  const { kid, crit } = header;
  if (typeof kid !== 'string') throw invalidToken('names no kid');
  if (crit !== undefined) throw invalidToken('has critical header extensions');
  return {
    kid,
    header,
    claims: fromSegment(payload),
    signedText: token.slice(0, -signature.length - 1),
    signature: Buffer.from(signature, 'base64url'),
  };
}

/** Checks the signature with the keys that were found for its kid. A peer may publish several under one kid. */
export function verifySignature(jwt: UnverifiedJwt, keys: KeyObject[]): void {
  if (!keys.length) throw invalidToken('is signed with an unknown key');
  if (keys.some((key) => isSignedBy(jwt, key))) return;
  const fitsAKey = keys.some((key) => optionsFor(jwt, key));
  throw invalidToken(fitsAKey ? 'has a wrong signature' : 'has an alg that is not accepted for its key');
}

export function isSignedBy(jwt: UnverifiedJwt, key: KeyObject): boolean {
  const options = optionsFor(jwt, key);
  try {
    return Boolean(options) && verify('sha256', Buffer.from(jwt.signedText), { key, ...options }, jwt.signature);
  } catch {
    // An RSA-PSS key may be restricted to another hash or salt length.
    return false;
  }
}

/** Gives nothing unless the token's `alg` is one for that kind of key. */
function optionsFor({ header }: UnverifiedJwt, key: KeyObject): object | undefined {
  const algorithm = ALGORITHMS.get(header.alg);
  const keyType = key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType ?? '';
  return algorithm?.keyTypes.includes(keyType) ? algorithm.options : undefined;
}

/** Checks signature and lifetime at `now` (seconds). Issuer, audience and subject are the caller's to check. */
export function verifyJwt(jwt: UnverifiedJwt, keys: KeyObject[], now: number): Claims {
  verifySignature(jwt, keys);
  verifyLifetime(jwt.claims, now);
  return jwt.claims;
}

export function verifyLifetime({ exp, iat, nbf }: Claims, now: number): void {
  if (typeof exp !== 'number') throw invalidToken('has no exp');
  if (now > exp + CLOCK_TOLERANCE_SECONDS) throw invalidToken('has expired');
  for (const time of [iat ?? now, nbf ?? now]) {
    if (typeof time !== 'number' || time > now + CLOCK_TOLERANCE_SECONDS) throw invalidToken('is not valid yet');
  }
}

/** The value of the claim `ath` (RFC 9449). It covers the whole token, signature included. */
export const hashOfToken = (token: string): string => hash('sha256', token, 'base64url');

export const isFor = ({ aud }: Claims, audience: string): boolean =>
  Array.isArray(aud) ? aud.includes(audience) : aud === audience;
