// Why a check did not pass and, after a CHK, what staff can do about it.
import type { Holder } from '#certificates/credential';
import type { CheckResult } from '#shared/protocol/results';
import { button, type Row, rowList } from '#ui/components';
import { formatDate } from '#ui/dates';
import { h, present } from '#ui/dom';
import { type Examination, NO_DESTINATION } from '../examine.js';
import type { Presets } from '../presets.js';
import type { Texts } from '../texts/languages.js';
import { proofRows, valueRows } from './values.js';

type Remedy = keyof Texts['remedies'];

const REMEDIES = new Map<string, Remedy>([
  ['FNTNOMATCH', 'name'],
  ['GNTNOTMATCH', 'name'],
  ['DOBNOMATCH', 'birthDate'],
  ['STALE', 'synchronise'],
  ['INCOMPLETE', 'synchronise'],
  ['REVOKED', 'synchronise'],
  ['NORULES', 'lookUp'],
  [NO_DESTINATION.identifier, 'destination'],
]);

const remedyFor = ({ identifier, type }: CheckResult): Remedy =>
  REMEDIES.get(identifier) ?? (type === 'TechnicalVerification' ? 'paper' : 'rule');

/** As a passport's machine-readable zone has it. */
export const passportName = ({ familyName, givenName }: Holder): string =>
  present([familyName.standardised, givenName.standardised]).join('<<');

export function reasonList(
  t: Texts,
  findings: CheckResult[],
  examination: Examination,
  presets: Presets,
  synchronise: () => void,
): HTMLElement {
  const items = findings.map((finding, index) => {
    const reason = h('p.reason', { lang: examination.lang }, sentenceOf(t, finding, examination));
    if (examination.result !== 'CHK') return h('li', null, reason);
    const remedy = remedyFor(finding);
    // Both parts of a name are compared in one look.
    if (remedy !== 'rule' && findings.slice(index + 1).some((later) => remedyFor(later) === remedy))
      return h('li', null, reason);
    const rows = evidenceFor(t, finding, examination, presets);
    return h(
      'li',
      null,
      reason,
      rows.length > 0 && rowList(rows),
      h('p.remedy', null, t.remedies[remedy]),
      remedy === 'synchronise' && button('secondary', synchronise, t.syncAndRetry),
    );
  });
  return h('ul.explained', null, ...items);
}

function sentenceOf(t: Texts, finding: CheckResult, { isAuthentic }: Examination): string {
  const { identifier, result, details } = finding;
  if (finding === NO_DESTINATION) return t.noDestination;
  if (identifier === 'STALE' && !isAuthentic) return t.sync.never;
  if (result === 'NOK' || identifier === 'IMPLAUSIBLE' || remedyFor(finding) === 'rule') return details || identifier;
  // The judge's second sentence sends the traveller to staff, who are reading this.
  return details.replace(/(?<=\.) \p{Lu}[^.]*\.$/u, '');
}

function evidenceFor(t: Texts, finding: CheckResult, { content, valuesFor }: Examination, presets: Presets): Row[] {
  const remedy = remedyFor(finding);
  if (!content || remedy === 'synchronise') return [];
  if (remedy === 'name') {
    const booked = present([presets['given-name'], presets['family-name']]).join(' ');
    return [
      [t.labels.booking, booked],
      [t.labels.certificate, content.name, passportName(content.holder)],
    ];
  }
  if (remedy === 'birthDate') {
    return [
      [t.labels.booking, formatDate(t, presets.dob ?? '') || '–'],
      [t.labels.certificate, formatDate(t, content.dateOfBirth) || '–'],
    ];
  }
  if (remedy === 'destination') return [];
  if (remedy !== 'rule') return proofRows(t, content);
  // Rules for other formats mostly read the list of vaccinations.
  const values = valueRows(t, valuesFor(finding.identifier));
  return content.format === 'dcc' ? values : [...proofRows(t, content), ...values];
}
