import type { JWTPayload, JWTVerifyOptions } from 'jose';
import { decodeJwt } from 'jose/jwt/decode';
import { jwtVerify } from 'jose/jwt/verify';
import type { PublicJwk } from '#identity/document';
import { messageOf } from '#shared/errors';
import type { Conditions, Mode } from '#shared/protocol/conditions';
import type { QrContent } from '#shared/protocol/messages';
import type { CheckResult, Verdict } from '#shared/protocol/results';
import { type AccessTokenClaims, CLOCK_TOLERANCE_SECONDS } from '#shared/protocol/tokens';
import type { Bytes } from './bytes.js';
import { WalletError } from './errors.js';
import { importKey } from './identity.js';
import { hasTexts, isListOf, isText } from './json.js';

/** Leave to send one certificate. */
export interface Access {
  token: string;
  claims: Pick<AccessTokenClaims, 'iss' | 'sub' | 'aud' | 't' | 'vc'>;
  nonce: Bytes;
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

const isVerdict = (value: unknown): value is Verdict => value === 'OK' || value === 'NOK' || value === 'CHK';
const isMode = (value: unknown): value is Mode => value === 0 || value === 1 || value === 2;
const isCheckResult = (value: unknown): value is CheckResult =>
  hasTexts(value, 'identifier', 'type', 'details') && isVerdict(value.result);

const badToken = (what: string, why: string): WalletError => new WalletError('BAD_TOKEN', `${what} is refused: ${why}`);

async function verify(what: string, token: string, keys: PublicJwk[], expected: JWTVerifyOptions): Promise<JWTPayload> {
  const findKey = ({ kid, alg }: { kid?: string; alg: string }) => {
    const jwk = keys.find((key) => key.kid === kid);
    if (!jwk) throw new Error('its key is not in the identity document');
    return importKey(jwk, alg);
  };
  try {
    const always = { algorithms: ['ES256', 'PS256', 'RS256'], clockTolerance: CLOCK_TOLERANCE_SECONDS };
    return (await jwtVerify(token, findKey, { ...always, requiredClaims: ['iat', 'exp'], ...expected })).payload;
  } catch (error) {
    // Not kept as the cause: jose's errors carry the claims, and so the traveller's name.
    throw badToken(what, messageOf(error));
  }
}

export async function verifyAccessToken(
  token: string,
  keys: PublicJwk[],
  qr: QrContent,
  serviceUrl: string,
): Promise<Access['claims']> {
  const [what, iss, sub] = ['the access token', qr.serviceIdentity, subjectOf(qr)];
  const { aud, t, vc } = await verify(what, token, keys, { issuer: iss, subject: sub });
  // The certificate goes to `aud`. Any other address would get round the holder's choice and the allow list.
  if (aud !== `${serviceUrl}/validate/${encodeURIComponent(sub)}`) {
    throw badToken(what, `its "aud" is not this booking's address at ${serviceUrl}`);
  }
  if (!isMode(t) || !hasTexts(vc, 'validationClock', 'validFrom', 'validTo')) {
    throw badToken(what, 'it does not say what is to be checked');
  }
  return { iss, sub, aud, t, vc: conditionsOf(vc) };
}

function subjectOf({ token }: QrContent): string {
  try {
    const { sub } = decodeJwt(token);
    if (isText(sub) && sub) return sub;
  } catch {}
  throw badToken('the QR token', 'it names no subject');
}

/** Other providers than ours send null, or nothing, for what they do not know. */
function conditionsOf(vc: Record<string, unknown>): Conditions {
  const text = (name: string) => (isText(vc[name]) ? vc[name] : '');
  const list = (name: string) => (isListOf(vc[name], isText) ? vc[name] : []);
  return {
    lang: text('lang'),
    fnt: text('fnt'),
    gnt: text('gnt'),
    dob: text('dob'),
    coa: text('coa'),
    cod: text('cod'),
    roa: text('roa'),
    rod: text('rod'),
    type: list('type'),
    category: list('category'),
    validationClock: text('validationClock'),
    validFrom: text('validFrom'),
    validTo: text('validTo'),
    ...(text('hash') && { hash: text('hash') }),
  };
}

export async function verifyResultToken(
  resultToken: string,
  keys: PublicJwk[],
  { claims }: Access,
  serviceUrl: string,
): Promise<Judgement> {
  const what = 'the result token';
  const expected = { issuer: serviceUrl, subject: claims.sub };
  const { aud, result, results, confirmation } = await verify(what, resultToken, keys, expected);
  // The guidelines have no `aud` here, so a service that follows them sends none.
  if (aud !== undefined && ![aud].flat().includes(claims.iss)) throw badToken(what, 'its "aud" is another provider');
  if (!isVerdict(result) || !isListOf(results, isCheckResult) || !isText(confirmation)) {
    throw badToken(what, 'it lacks a verdict, its reasons or a confirmation');
  }
  const confirmed = await verify('the confirmation', confirmation, keys, expected);
  if (confirmed.result !== result) throw badToken(what, 'its confirmation holds another verdict');
  return { result, results, confirmation, resultToken };
}
