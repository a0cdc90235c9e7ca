import { FORMATS } from '#certificates/credential';
import { isTravelDisease } from '#shared/protocol/accept';
import type { CheckResult } from '#shared/protocol/results';
import { formatTime } from '#shared/protocol/time';
import { categoryKey, countryCode, regionCode } from '../rules/codes.js';
import { MAX_STEPS } from '../rules/cost.js';
import { compareVersions, parseVersion, type Rule, type Version } from '../rules/rule.js';
import type { Occasion, RunnableRule } from '../rules/rulebook.js';
import type { Case } from './check.js';
import { describeRule, type Wording } from './details/index.js';

/** The category of a booking that names none. It needs no rules of the provider's. */
const STANDARD = categoryKey('Standard');

/** A rule that compares `external.exp` needs a time, also of a certificate that never expires. */
const NEVER = '9999-12-31T23:59:59Z';

/** Failing a `binding` rule turns a traveller away. Failing an `advisory` one, the destination's, means "check by hand". */
export function applyRules(subject: Case, wording: Wording): Record<'binding' | 'advisory', CheckResult[]> {
  const { snapshot, conditions, credential, coverage, clock, provider } = subject;
  const { hasStateRules } = FORMATS[credential.format];
  const destination = countryCode(conditions.coa);
  const occasion: Occasion = { clock, entryType: credential.proof.type, region: regionCode(conditions.roa) };
  const categories = [...new Set(conditions.category?.length ? conditions.category.map(categoryKey) : [STANDARD])];

  const acceptance = hasStateRules ? snapshot.acceptanceRules.select(destination, occasion) : [];
  const ownRules = snapshot.providerRules.get(provider);
  // Rules for every type of certificate count here, so that the answer is the same for all travellers.
  const isTooCostly = categories.reduce((steps, category) => steps + (ownRules?.steps(category) ?? 0), 0) > MAX_STEPS;
  const own = isTooCostly ? [] : categories.map((category) => ownRules?.select(category, occasion) ?? []);

  const run = runner(subject, occasion, wording);
  const binding = [...(hasStateRules ? invalidate(subject, occasion, wording) : []), ...own.flat().map(run)];
  const advisory = acceptance.map(run);

  // Missing rules never pass a traveller. A disease with a window of its own needs none.
  const needsRules = hasStateRules || (coverage.disease !== undefined && !isTravelDisease(coverage.disease));
  if (needsRules && acceptance.length === 0 && !(destination && snapshot.unrestricted.has(destination))) {
    advisory.push(noRules('DestinationAcceptance', wording.details.rules.noneForDestination));
  }
  if (isTooCostly) {
    advisory.push(noRules('TravellerAcceptance', wording.details.rules.tooCostly));
  } else if (categories.some((category, at) => category !== STANDARD && !own[at]?.length)) {
    advisory.push(noRules('TravellerAcceptance', wording.details.rules.noneForCategory));
  }
  return { binding, advisory };
}

/** An unsigned kid may have been swapped, so the rules also run for the key's other kids. Failing only there is CHK. */
function invalidate(subject: Case, occasion: Occasion, wording: Wording): CheckResult[] {
  const resultsOf = (candidate: Case) =>
    subject.snapshot.invalidationRules
      .select(candidate.origin.country, occasion)
      .map(runner(candidate, occasion, wording));
  const results = resultsOf(subject);
  for (const origin of subject.otherOrigins) {
    for (const other of resultsOf({ ...subject, origin })) {
      if (other.result === 'OK') continue;
      const known = results.find(({ identifier }) => identifier === other.identifier);
      if (!known) results.push({ ...other, result: 'CHK' });
      else if (known.result === 'OK') known.result = 'CHK';
    }
  }
  return results;
}

const noRules = (type: CheckResult['type'], details: string): CheckResult => ({
  identifier: 'NORULES',
  result: 'CHK',
  type,
  details,
});

function runner(subject: Case, occasion: Occasion, wording: Wording): (rule: RunnableRule) => CheckResult {
  const { schemaVersion } = subject.credential;
  const version = parseVersion(schemaVersion ?? '');
  let data: object | undefined;
  return (rule) => {
    data ??= { payload: subject.credential.payload, external: externalData(subject, occasion) };
    const holds = schemaVersion === undefined || understands(rule, version) ? rule.holds(data) : undefined;
    const result = holds === undefined ? 'CHK' : holds ? 'OK' : 'NOK';
    return { identifier: rule.identifier, result, type: phaseOf(rule), details: describeRule(rule, wording) };
  };
}

const externalData = ({ snapshot, conditions, origin, credential }: Case, { clock, region }: Occasion) => ({
  validationClock: formatTime(clock),
  valueSets: snapshot.valueSets,
  countryCode: countryCode(conditions.coa),
  issuerCountryCode: origin.country,
  kid: origin.kid,
  region: region ?? '',
  iat: formatTime(Math.floor(credential.issuedAt)),
  exp: credential.expiresAt === undefined ? NEVER : formatTime(credential.expiresAt),
  format: credential.format,
  vaccinations:
    credential.proof.type === 'v' ? credential.proof.doses.map(({ disease, date }) => ({ disease, date })) : [],
});

/** A rule is written for one version of the payload's schema, and the later ones of the same major version. */
const understands = ({ schemaVersion }: Rule, version: Version | undefined): boolean =>
  version?.[0] === schemaVersion[0] && compareVersions(version, schemaVersion) >= 0;

function phaseOf({ category, type, entryType }: Rule): CheckResult['type'] {
  if (category !== undefined) return 'TravellerAcceptance';
  if (type === 'Invalidation') return 'IssuerInvalidation';
  return entryType ? 'DestinationAcceptance' : 'TravellerAcceptance';
}
