import { setTimeout as sleep } from 'node:timers/promises';
import { judge } from '#judging/judge';
import type { Submission } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import { toSeconds } from '#shared/protocol/time';
import type { ProviderToken } from '../providers.js';
import type { Service } from '../service.js';
import { readConditions } from './conditions.js';
import { signResults } from './result-tokens.js';

/** Several times as long as a provider's rules can take. */
const PADDED_JUDGING_MS = 20;

/**
 * Gives an access token its one verdict, and returns the wallet's result token.
 * The certificate exists only in this function's variables. Whatever throws before `conclude` leaves the token unused.
 */
export async function validate(
  service: Service,
  access: ProviderToken,
  token: string,
  body: Submission,
): Promise<string> {
  const { clock, config, keys, sessions, trustData } = service;
  const { mode, conditions } = readConditions(access.claims);
  const session = await sessions.findOpen(access, token);
  const text = await service.unseal(body, session.wallet, token);

  const snapshot = trustData.snapshot();
  if (!snapshot) throw new Problem('not-ready', 'The trust data has not loaded yet.');
  const [provider, now] = [access.provider.identity, toSeconds(clock())];
  // A provider could write a rule that is slow for one type of certificate, and time the verdict.
  const padding = snapshot.providerRules.has(provider) ? sleep(PADDED_JUDGING_MS) : undefined;
  const { result, results } = judge(text, { mode, conditions, provider, now }, snapshot);
  const reasons = results.filter((check) => check.result !== 'OK');

  const verdict = { iss: config.url, aud: provider, sub: String(access.claims.sub), iat: now, result };
  const { forWallet, forProvider } = signResults(keys.active('signing'), verdict, { mode, conditions }, reasons);
  if (padding) await padding;
  await sessions.conclude(session, { result, token: forProvider });
  service.countVerdict(result, reasons);
  return forWallet;
}
