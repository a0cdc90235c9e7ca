// Whether the trust data is good enough for an OK. Rules count only in full mode, where they are run.
import { FORMATS } from '#certificates/credential';
import { Mode } from '#shared/protocol/conditions';
import { countryCode } from '../rules/codes.js';
import type { IncompleteData } from '../snapshot.js';
import type { Case, Check } from './check.js';

export const trustDataIsFresh: Check = ({ snapshot: { staleAt, providerStaleAt }, mode, provider, now }) => {
  const ownStaleAt = mode === Mode.full && provider !== undefined ? providerStaleAt[provider] : undefined;
  if (staleAt === undefined && ownStaleAt === undefined) return undefined;
  return now < Math.min(staleAt ?? Infinity, ownStaleAt ?? Infinity) ? 'OK' : 'CHK';
};

export const trustDataIsComplete: Check = (subject) =>
  subject.snapshot.incomplete.some((incomplete) => affects(incomplete, subject)) ? 'CHK' : undefined;

function affects(incomplete: IncompleteData, { mode, conditions, credential, origin, otherOrigins }: Case): boolean {
  const { hasStateRules, isRevokedInBatches } = FORMATS[credential.format];
  if (incomplete.data !== 'revocations' && !(mode === Mode.full && hasStateRules)) return false;
  if (incomplete.data === 'acceptanceRules') return incomplete.country === countryCode(conditions.coa);
  if ('kid' in incomplete && incomplete.kid === null) return isRevokedInBatches;
  // A certificate whose issuing country is unknown may be any country's.
  return [origin, ...otherOrigins].some(({ kid, country }) =>
    'kid' in incomplete
      ? incomplete.kid === kid
      : isRevokedInBatches && (country === undefined || incomplete.country === country),
  );
}
