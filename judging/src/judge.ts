// Judging is a pure function of a text, the provider's conditions and a snapshot of trust data: no I/O, clock or log.
import { coverageOf } from '#certificates/coverage';
import type { Credential } from '#certificates/credential';
import type { Payload } from '#certificates/dcc/payload';
import { type Description, describe } from '#certificates/description';
import type { Fault, Stage } from '#certificates/envelope';
import { envelopeKindOf } from '#certificates/formats';
import { compareHolder } from '#certificates/names/holder';
import { toMoment } from '#certificates/validity';
import { Mode, type ReceivedConditions } from '#shared/protocol/conditions';
import type { CheckResult, Verdict } from '#shared/protocol/results';
import { applyRules } from './checks/business-rules.js';
import type { Case, Check } from './checks/check.js';
import { codesAreKnown, hashMatches, signerMaySignType, testIsNegative, typeIsAccepted } from './checks/content.js';
import { coversArrival, coversDeparture, isIssued, isUnexpired, signerIsCurrent } from './checks/dates.js';
import { explain, explainFault, type Identifier, type Wording, wordingFor } from './checks/details/index.js';
import { type Certificate, openCertificate, stagesOf } from './checks/open.js';
import { implausibilities } from './checks/plausibility.js';
import { isNotRevoked } from './checks/revoked.js';
import { trustDataIsComplete, trustDataIsFresh } from './checks/trust-data.js';
import type { Snapshot } from './snapshot.js';

export interface JudgeRequest {
  mode: Mode;
  conditions: ReceivedConditions;
  /** The identity URL of the provider whose own rules apply. */
  provider?: string;
  /** The wall clock in seconds. Only `STALE` and the expiry of revocations depend on it. */
  now: number;
  /** For offline use, where there may be no booking to compare with. */
  uncompared?: readonly ('fnt' | 'gnt' | 'dob')[];
  /** For offline use too: any disease will do, and none has a window. */
  acceptsAnything?: boolean;
}

export interface Judgement {
  result: Verdict;
  /** Every check that ran, passed ones too. */
  results: CheckResult[];
  /** What a DCC says. */
  payload?: Payload;
  /** What a certificate of another format says: in our words, and in its own. */
  certificate?: Description & { payload: object };
}

const ALL: Mode[] = [Mode.structure, Mode.cryptographic, Mode.full];
const SIGNED: Mode[] = [Mode.cryptographic, Mode.full];

/** The identifiers, odd spellings included, are those that wallets know from the EU's service. */
const CHECKS: [Identifier, Mode[], Check][] = [
  ['HASH', [Mode.structure], hashMatches],
  ['VALUESET', [Mode.structure], codesAreKnown],
  ['WRONGCERT', ALL, typeIsAccepted],
  ['NOTVALIDYET', ALL, isIssued],
  ['EXPIRED', ALL, isUnexpired],
  ['NOTYETVALIDONDATE', ALL, coversDeparture],
  ['EXPIREDONDATE', ALL, coversArrival],
  ['EXPIREDONCLOCK', SIGNED, signerIsCurrent],
  ['KEYUSAGE', SIGNED, signerMaySignType],
  ['FNTNOMATCH', SIGNED, ({ holder }) => holder.fnt],
  ['GNTNOTMATCH', SIGNED, ({ holder }) => holder.gnt],
  ['DOBNOMATCH', SIGNED, ({ holder }) => holder.dob],
  ['REVOKED', SIGNED, isNotRevoked],
  ['TESTPOSITIVE', SIGNED, testIsNegative],
  ['STALE', SIGNED, trustDataIsFresh],
  ['INCOMPLETE', SIGNED, trustDataIsComplete],
];

const checksOf = (mode: Mode) =>
  CHECKS.filter(([, modes]) => modes.includes(mode)).map(([identifier, , check]) => ({ identifier, check }));
const CHECKS_BY_MODE = { 0: checksOf(0), 1: checksOf(1), 2: checksOf(2) };

export function judge(text: string, request: JudgeRequest, snapshot: Snapshot): Judgement {
  const { mode } = request;
  const wording = wordingFor(request.conditions.lang);
  const kind = envelopeKindOf(text);
  const stages = stagesOf(kind, mode);
  const results = stages.map((stage) => report(stage, 'OK', wording));

  const certificate = openCertificate(text, kind, mode, snapshot);
  if (typeof certificate === 'string') {
    const stage = stageOf(certificate, stages);
    const failure = { ...report(stage, 'NOK', wording), details: explainFault(certificate, wording) };
    return { result: 'NOK', results: [...results.slice(0, stages.indexOf(stage)), failure] };
  }

  const subject = toCase(text, certificate, request, snapshot);
  for (const { identifier, check } of CHECKS_BY_MODE[mode]) {
    const result = check(subject);
    if (result) results.push(report(identifier, result, wording));
  }
  if (SIGNED.includes(mode)) results.push(reportPlausibility(subject, wording));
  const rules = mode === Mode.full ? applyRules(subject, wording) : undefined;

  if (rules) results.push(...rules.binding);
  const isRefused = results.some(({ result }) => result === 'NOK');
  if (rules) results.push(...rules.advisory);
  const isInDoubt = results.some(({ result }) => result !== 'OK');
  return toJudgement(isRefused ? 'NOK' : isInDoubt ? 'CHK' : 'OK', results, certificate.credential);
}

/** What we do not judge shows at a text's prefix, or, in an `HC1:` text, among its claims. */
function stageOf(fault: Fault, stages: readonly Stage[]): Stage {
  return stages.find((stage) => stage === fault) ?? (stages.includes('CBOR') ? 'CBOR' : 'PREFIX');
}

/** Programs that were written when there were only DCCs rely on `payload` being one. */
function toJudgement(result: Verdict, results: CheckResult[], credential: Credential): Judgement {
  const { format, payload } = credential;
  if (format === 'dcc') return { result, results, payload: payload as Payload };
  return { result, results, certificate: Object.assign(describe(credential), { payload }) };
}

function report(identifier: Identifier, result: Verdict, wording: Wording): CheckResult {
  const type = identifier === 'REVOKED' ? 'IssuerInvalidation' : 'TechnicalVerification';
  return { identifier, result, type, details: explain(identifier, result, wording) };
}

function reportPlausibility(subject: Case, { details }: Wording): CheckResult {
  const sentences = implausibilities(subject).map((cause) => details.implausible[cause]);
  const result = sentences.length ? 'CHK' : 'OK';
  return { identifier: 'IMPLAUSIBLE', result, type: 'TechnicalVerification', details: sentences.join(' ') };
}

function toCase(text: string, certificate: Certificate, request: JudgeRequest, snapshot: Snapshot): Case {
  const { mode, conditions, provider, now, uncompared, acceptsAnything } = request;
  const { credential, signer, origin, otherOrigins, fixedSignature } = certificate;
  const booked = (field: 'fnt' | 'gnt' | 'dob') =>
    uncompared?.includes(field) ? undefined : (conditions[field] ?? '');
  // Every check says what must hold, so a time that cannot be read fails it.
  const departure = toMoment(conditions.validFrom);
  const arrival = toMoment(conditions.validTo);
  return {
    text,
    mode,
    conditions,
    provider,
    clock: toMoment(conditions.validationClock).seconds,
    departure,
    arrival,
    now,
    coverage: coverageOf(credential, acceptsAnything ? 'anything' : (conditions.type ?? []), { departure, arrival }),
    holder: compareHolder({ fnt: booked('fnt'), gnt: booked('gnt'), dob: booked('dob') }, credential.holder),
    snapshot,
    credential,
    signer,
    origin,
    otherOrigins,
    fixedSignature,
  };
}
