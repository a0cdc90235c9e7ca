// Sorts a verdict's reasons into the four phases of the guidelines (7.2).
import type { Mode } from '#shared/protocol/conditions';
import type { CheckResult, Verdict } from '#shared/protocol/results';
import { badge, type Tone } from './components.js';
import { type Child, h } from './dom.js';
import type { IconName } from './icons.js';
import type { CommonTexts } from './texts/en.js';

interface Judged {
  result: Verdict;
  results: readonly CheckResult[];
  mode: Mode;
}

interface Phase {
  type: CheckResult['type'];
  state: 'passed' | 'open' | 'failed' | 'skipped';
  /** The checks that did not pass. */
  findings: CheckResult[];
}

/** Each phase, with the lowest mode in which the service runs it. */
const PHASES: [CheckResult['type'], number][] = [
  ['TechnicalVerification', 0],
  ['IssuerInvalidation', 1],
  ['DestinationAcceptance', 2],
  ['TravellerAcceptance', 2],
];

/** After one of these the service looks no further, so the later phases must not show as passed. */
const FINAL_CHECKS = ['PREFIX', 'BASE45', 'COMPRESSION', 'COSE', 'JWS', 'KID', 'SIGNATURE', 'CBOR', 'SCHEMA'];

const isAcceptance = (type: string): boolean => type.endsWith('Acceptance');

function phasesOf({ result, results, mode }: Judged): Phase[] {
  const findings = results.filter((check) => check.result !== 'OK');
  const endedEarly = findings.some(({ identifier }) => FINAL_CHECKS.includes(identifier));
  // A state's acceptance rule gives only CHK, so a NOK with no other cause must come from the provider's own rule.
  const byProvider = result === 'NOK' && findings.every((check) => check.result !== 'NOK' || isAcceptance(check.type));

  return PHASES.map(([type, lowestMode]) => {
    const own = findings.filter((check) => check.type === type);
    if (!own.length) return { type, findings: own, state: endedEarly || mode < lowestMode ? 'skipped' : 'passed' };
    const canFail = !isAcceptance(type) || (type === 'TravellerAcceptance' && byProvider);
    return { type, findings: own, state: canFail && own.some((check) => check.result === 'NOK') ? 'failed' : 'open' };
  });
}

const LOOKS: Record<Phase['state'], [Tone, IconName]> = {
  passed: ['good', 'check'],
  open: ['doubt', 'warning'],
  failed: ['bad', 'cross'],
  skipped: ['plain', 'dash'],
};
const STATES: Record<Verdict, Phase['state']> = { OK: 'passed', CHK: 'open', NOK: 'failed' };

export const lookOf = (result: Verdict): [Tone, IconName] => LOOKS[STATES[result]];

/** Each phase with its state, and below it what `explain` makes of the checks that did not pass. */
export function phaseList(t: CommonTexts, judged: Judged, explain: (findings: CheckResult[]) => Child): HTMLElement {
  const rows = phasesOf(judged).map(({ type, state, findings }) => {
    const [tone, picture] = LOOKS[state];
    const [name, outcome] = [h('strong', null, t.phases[type]), h(`span.state.small.${tone}`, null, t.states[state])];
    return h('li', null, badge(tone, picture), name, outcome, findings.length > 0 && explain(findings));
  });
  return h('ul.phases', null, ...rows);
}
