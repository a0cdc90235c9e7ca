// What `verify` shows to people. Of a certificate, that is the holder's name and birth date, and no more unless asked.
import { FORMATS } from '#certificates/credential';
import { groupByPhase } from '#judging/checks/phases';
import type { Judgement } from '#judging/judge';
import { Mode, type ReceivedConditions } from '#shared/protocol/conditions';
import type { CheckResult, Verdict } from '#shared/protocol/results';
import { printable } from '#shared/text';
import type { FileJudgement } from '#verifier/index';

const COLOURS: Record<Verdict, number> = { OK: 32, CHK: 33, NOK: 31 };

/** Identifiers name a failure, so `OK REVOKED` needs a word. */
const WHEN_PASSED: Record<string, string> = {
  PREFIX: 'Format is known',
  BASE45: 'Decodes',
  COMPRESSION: 'Unpacks',
  COSE: 'Is a signed message',
  JWS: 'Is a signed health card',
  KID: 'Signer is trusted',
  SIGNATURE: 'Signature holds',
  CBOR: 'Content can be read',
  SCHEMA: 'Content is well formed',
  VALUESET: 'No code is missing from a loaded value set',
  WRONGCERT: 'Kind is accepted',
  NOTVALIDYET: 'Has been issued',
  EXPIRED: 'Has not expired',
  NOTYETVALIDONDATE: 'Validity has begun',
  EXPIREDONDATE: 'Validity has not ended',
  EXPIREDONCLOCK: 'Signer is current',
  KEYUSAGE: 'Signer may sign this kind',
  FNTNOMATCH: 'Family name matches',
  GNTNOTMATCH: 'Given name matches',
  DOBNOMATCH: 'Date of birth matches',
  REVOKED: 'Is on no loaded revocation list',
  TESTPOSITIVE: 'Test is not positive',
  IMPLAUSIBLE: 'Content is plausible',
};

export function toTable(title: string, judgement: FileJudgement, { details }: { details?: boolean }): string {
  const { result, results } = judgement;
  const payload = judgement.payload ?? judgement.certificate?.payload;
  const width = Math.max(...results.map(({ identifier }) => identifier.length));
  const lines = [
    ...holderLines(judgement).map(printable),
    ...daysLines(judgement),
    ...groupByPhase(results).flatMap((phase) => [
      phase.title,
      ...phase.results.map((check) => checkLine(check, width)),
    ]),
    ...(details && payload ? `Payload ${JSON.stringify(payload, null, 2)}`.split('\n').map(printable) : []),
  ];
  return `${printable(title)}: ${paint(result, result)}\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

/** Counts the files, and says what their verdicts are worth. */
export function toSummary(
  outcomes: string[],
  mode: Mode,
  { validationClock, coa, roa, type }: ReceivedConditions,
): string {
  const counts = [...new Set(outcomes)].map(
    (kind) => `${outcomes.filter((outcome) => outcome === kind).length} ${kind}`,
  );
  const scope = {
    [Mode.structure]: 'structure only, no signatures',
    [Mode.cryptographic]: 'without entry rules',
    [Mode.full]: `with the rules of ${roa ? `${coa}-${roa}` : coa}`,
  };
  return `${counts.join(', ')}. Checked for ${validationClock}, ${scope[mode]}${type ? `, accepting ${type.join(', ')}` : ''}.`;
}

function holderLines({ payload, certificate }: Judgement): string[] {
  const lines = (name: string, dateOfBirth: string) => [
    `Name           ${name}`,
    `Date of birth  ${dateOfBirth || 'unknown'}`,
  ];
  if (certificate)
    return [`Format         ${FORMATS[certificate.format].name}`, ...lines(certificate.name, certificate.dateOfBirth)];
  if (!payload) return [];
  const { nam, dob } = payload;
  return lines([nam.fn || nam.fnt, nam.gn || nam.gnt].filter(Boolean).join(', '), dob);
}

function daysLines({ acceptedFrom, acceptedUntil }: FileJudgement): string[] {
  if (acceptedFrom === undefined) return [];
  return [
    `Accepted       ${acceptedFrom ? `from ${acceptedFrom} to ${acceptedUntil}` : 'on none of the next 400 days'}`,
  ];
}

function checkLine({ identifier, result, details }: CheckResult, width: number): string {
  const text = details || (WHEN_PASSED[identifier] ?? '');
  return `  ${paint(result, result.padEnd(3))}  ${printable(`${identifier.padEnd(width)}  ${text}`.trimEnd())}`;
}

function paint(verdict: Verdict, text: string): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY && TERM !== 'dumb';
  return isWanted && !NO_COLOR ? `\x1b[1;${COLOURS[verdict]}m${text}\x1b[0m` : text;
}
