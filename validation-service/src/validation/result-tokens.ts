import { randomUUID } from 'node:crypto';
import { MAX_TIME, signJwt } from '#identity/jwt';
import type { KeyPair } from '#identity/keys/key';
import { MODE_NAMES, type Mode, type ReceivedConditions } from '#shared/protocol/conditions';
import type { CheckResult, ConfirmationClaims, ResultClaims } from '#shared/protocol/results';
import { DAY_SECONDS, parseTime } from '#shared/protocol/time';

export function signResults(
  key: KeyPair,
  { iss, aud, sub, iat, result }: Pick<ResultClaims, 'iss' | 'aud' | 'sub' | 'iat' | 'result'>,
  { mode, conditions: { category, validTo } }: { mode: Mode; conditions: ReceivedConditions },
  reasons: CheckResult[],
): { forWallet: string; forProvider: string } {
  const exp = Math.min(Math.max(parseTime(validTo) ?? 0, iat + DAY_SECONDS), MAX_TIME);
  const claims = { iss, aud, sub, iat, result, exp, category: category?.length ? category : ['Standard'] };
  // The mode goes in the header, because a shipped wallet fails on a claim that it does not know.
  const confirmation = signJwt(key, { jti: randomUUID(), ...claims } satisfies ConfirmationClaims, {
    mode: MODE_NAMES[mode],
  });
  const sign = (results: CheckResult[]): string =>
    signJwt(key, { results, confirmation, ...claims } satisfies ResultClaims);

  const forProvider = sign([]);
  return { forProvider, forWallet: reasons.length ? sign(reasons) : forProvider };
}
