// Sorts a verdict's reasons into the four phases of the guidelines (7.2).
import type { CheckResult } from '#shared/protocol/results';
import type { Judged } from './upload.js';

export interface Phase {
  type: CheckResult['type'];
  state: 'passed' | 'open' | 'failed' | 'skipped';
  reasons: string[];
}

/** Each phase, with the lowest mode in which the service runs it. */
const PHASES: [CheckResult['type'], number][] = [
  ['TechnicalVerification', 0],
  ['IssuerInvalidation', 1],
  ['DestinationAcceptance', 2],
  ['TravellerAcceptance', 2],
];

/** After one of these the service looks no further, so the later phases must not show as passed. */
const FINAL_CHECKS = ['PREFIX', 'BASE45', 'COMPRESSION', 'COSE', 'KID', 'SIGNATURE', 'CBOR', 'SCHEMA'];

const isAcceptance = (type: string): boolean => type.endsWith('Acceptance');

export function phasesOf({ result, results, mode }: Judged): Phase[] {
  const findings = results.filter((check) => check.result !== 'OK');
  const endedEarly = findings.some(({ identifier }) => FINAL_CHECKS.includes(identifier));
  // A state's acceptance rule gives only CHK, so a NOK with no other cause must come from the provider's own rule.
  const byProvider = result === 'NOK' && findings.every((check) => check.result !== 'NOK' || isAcceptance(check.type));

  return PHASES.map(([type, lowestMode]) => {
    const own = findings.filter((check) => check.type === type);
    const reasons = [...new Set(own.map(({ details, identifier }) => details || identifier))];
    if (!own.length) return { type, reasons, state: endedEarly || mode < lowestMode ? 'skipped' : 'passed' };
    const canFail = !isAcceptance(type) || (type === 'TravellerAcceptance' && byProvider);
    return { type, reasons, state: canFail && own.some((check) => check.result === 'NOK') ? 'failed' : 'open' };
  });
}
