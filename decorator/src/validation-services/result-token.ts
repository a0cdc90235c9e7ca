import { type Claims, decodeJwt, invalidToken, isFor } from '#identity/jwt';
import type { ResultClaims, Verdict } from '#shared/protocol/results';

export interface Result {
  result: Verdict;
  resultToken: string;
}

const isVerdict = (value: unknown): value is Verdict => value === 'OK' || value === 'NOK' || value === 'CHK';

/** The verdict in a token whose signature holds, if it is about this provider's `subject`. */
export function verdictIn(claims: Claims, subject: string, provider: string): Verdict {
  if (claims.sub !== subject) throw invalidToken('is for another subject');
  // The EU's service sends no `aud`.
  if (claims.aud !== undefined && !isFor(claims, provider)) throw invalidToken('is for another provider');
  if (!isVerdict(claims.result) || typeof claims.confirmation !== 'string') throw invalidToken('is no result token');
  return claims.result;
}

/** This checks no signature, so it is only for tokens that have been verified. */
export const claimsOf = (resultToken: string): ResultClaims => decodeJwt(resultToken).claims as unknown as ResultClaims;
