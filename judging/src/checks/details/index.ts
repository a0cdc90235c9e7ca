// What a traveller is told. The sentences are fixed, so that nothing from a certificate can get into them.
import type { Fault } from '#certificates/envelope';
import { isUnjudgedFormat } from '#certificates/unjudged';
import type { Verdict } from '#shared/protocol/results';
import type { Rule } from '../../rules/rule.js';
import { de } from './de.js';
import { type Details, en } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { it } from './it.js';
import { nl } from './nl.js';

export type Identifier = keyof Details['failed'];

export interface Wording {
  /** What was asked for. Rules are described in more languages than ours. */
  language: string;
  details: Details;
}

export const LANGUAGES = new Map(Object.entries({ en, de, fr, es, it, nl }));

const languageOf = (tag: string): string => /^[a-z]*/.exec(tag.trim().toLowerCase())?.[0] ?? '';

export function wordingFor(tag: string | null | undefined): Wording {
  const language = languageOf(tag ?? 'en');
  return { language, details: LANGUAGES.get(language) ?? en };
}

/** A check that passed needs no explaining. */
export function explain(identifier: Identifier, result: Verdict, { details }: Wording): string {
  if (result === 'OK') return '';
  const doubtful: Partial<Details['failed']> = details.doubtful;
  return (result === 'CHK' && doubtful[identifier]) || details.failed[identifier];
}

export function explainFault(fault: Fault, { details: { failed, unjudged } }: Wording): string {
  if (isUnjudgedFormat(fault)) return unjudged.format.replace('{name}', fault);
  return fault === 'link' || fault === 'medication' || fault === 'chunk' ? unjudged[fault] : failed[fault];
}

export function describeRule({ descriptions }: Rule, { language, details }: Wording): string {
  const inLanguage = (wanted: string) => descriptions.find(({ lang }) => languageOf(lang) === wanted)?.desc;
  return inLanguage(language) || inLanguage('en') || descriptions[0]?.desc || details.rules.undescribed;
}
