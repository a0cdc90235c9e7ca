import type { JWTPayload, JWTVerifyOptions } from 'jose';
import { decodeProtectedHeader } from 'jose/decode/protected_header';
import { JWSSignatureVerificationFailed } from 'jose/errors';
import { decodeJwt } from 'jose/jwt/decode';
import { jwtVerify } from 'jose/jwt/verify';
import type { PublicJwk } from '#identity/document';
import { messageOf } from '#shared/errors';
import type { Mode } from '#shared/protocol/conditions';
import type { QrContent } from '#shared/protocol/messages';
import type { CheckResult, Verdict } from '#shared/protocol/results';
import { type AccessTokenClaims, CLOCK_TOLERANCE_SECONDS } from '#shared/protocol/tokens';
import type { Bytes } from './bytes.js';
import { readConditions } from './conditions.js';
import { WalletError } from './errors.js';
import { hasTexts, isListOf, isText } from './json.js';
import { importKey } from './public-key.js';

/** The provider's permission to send one certificate. */
export interface Access {
  token: string;
  claims: Pick<AccessTokenClaims, 'sub' | 'aud' | 't' | 'vc'>;
  nonce: Bytes;
  /** The provider's identity URL. */
  provider: string;
}

export interface Judgement {
  result: Verdict;
  /** The checks that did not pass. The provider does not get them. */
  results: CheckResult[];
  /** The verdict alone, as a signed JWT. */
  confirmation: string;
  /** All of the above, as the service signed it. */
  resultToken: string;
}

const ALGORITHMS = ['ES256', 'PS256', 'RS256'];

const isVerdict = (value: unknown): value is Verdict => value === 'OK' || value === 'NOK' || value === 'CHK';
const isMode = (value: unknown): value is Mode => value === 0 || value === 1 || value === 2;
const isCheckResult = (value: unknown): value is CheckResult =>
  hasTexts(value, 'identifier', 'type', 'details') && isVerdict(value.result);

const badToken = (what: string, why: string): WalletError => new WalletError('BAD_TOKEN', `${what} is refused: ${why}`);

async function verify(what: string, token: string, keys: PublicJwk[], expected: JWTVerifyOptions): Promise<JWTPayload> {
  const options = { clockTolerance: CLOCK_TOLERANCE_SECONDS, requiredClaims: ['iat', 'exp'], ...expected };
  try {
    const { kid, alg = '' } = decodeProtectedHeader(token);
    if (!ALGORITHMS.includes(alg)) throw new Error('its algorithm is not accepted');
    // Two keys may share a kid, so each is tried. One of another kind than `alg` needs is passed over.
    for (const jwk of keys.filter((key) => key.kid === kid)) {
      const key = await importKey(jwk, alg).catch(() => undefined);
      const verified = key && (await jwtVerify(token, key, options).catch(ignoreWrongKey));
      if (verified) return verified.payload;
    }
    throw new Error('no signing key in the identity document verifies it');
  } catch (error) {
    // The error is not kept as the cause, because jose's errors carry the claims, and so the traveller's name.
    throw badToken(what, messageOf(error));
  }
}

/** jose throws a TypeError for a key that does not suit the algorithm, such as a short RSA key. */
function ignoreWrongKey(error: unknown): undefined {
  if (!(error instanceof JWSSignatureVerificationFailed || error instanceof TypeError)) throw error;
}

export async function verifyAccessToken(
  token: string,
  keys: PublicJwk[],
  qr: QrContent,
  serviceUrl: string,
): Promise<Access['claims']> {
  const [what, sub] = ['the access token', subjectOf(qr)];
  // The signing key shows who issued it. `iss` is not compared, because the EU's decorator writes free text there.
  const { aud, t, vc } = await verify(what, token, keys, { subject: sub });
  // The certificate goes to `aud`. Any other address would get round the holder's choice and the allow list.
  if (aud !== `${serviceUrl}/validate/${encodeURIComponent(sub)}`) {
    throw badToken(what, `its "aud" is not this booking's address at ${serviceUrl}`);
  }
  if (!isMode(t) || !hasTexts(vc, 'validationClock', 'validFrom', 'validTo')) {
    throw badToken(what, 'it does not say what is to be checked');
  }
  return { sub, aud, t, vc: readConditions(vc) };
}

function subjectOf({ token }: QrContent): string {
  try {
    const { sub } = decodeJwt(token);
    if (isText(sub) && sub) return sub;
  } catch {}
  throw badToken('the QR token', 'it names no subject');
}

export async function verifyResultToken(
  resultToken: string,
  keys: PublicJwk[],
  { claims, provider }: Access,
  serviceUrl: string,
): Promise<Judgement> {
  const what = 'the result token';
  const expected = { issuer: serviceUrl, subject: claims.sub };
  const { aud, result, results, confirmation } = await verify(what, resultToken, keys, expected);
  // The guidelines have no `aud` here, so a service that follows them sends none.
  if (aud !== undefined && ![aud].flat().includes(provider)) throw badToken(what, 'its "aud" is another provider');
  if (!isVerdict(result) || !isListOf(results, isCheckResult) || !isText(confirmation)) {
    throw badToken(what, 'it lacks a verdict, its reasons or a confirmation');
  }
  const confirmed = await verify('the confirmation', confirmation, keys, expected);
  if (confirmed.result !== result) throw badToken(what, 'its confirmation holds another verdict');
  return { result, results, confirmation, resultToken };
}
