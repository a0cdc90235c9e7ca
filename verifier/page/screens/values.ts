// A certificate's values, in words that staff can hold against a rule.

import type { Description } from '#certificates/description';
import { typeNames } from '#ui/certificate-types';
import type { Row } from '#ui/components';
import { formatDate, formatTime } from '#ui/dates';
import { flatten } from '../contents.js';
import type { Texts } from '../texts/languages.js';

/** The EU's product numbers. Other vaccines' codes are their names. */
const PRODUCTS = {
  'EU/1/20/1528': 'Comirnaty',
  'EU/1/20/1507': 'Spikevax',
  'EU/1/21/1529': 'Vaxzevria',
  'EU/1/20/1525': 'Jcovden (Janssen)',
  'EU/1/21/1618': 'Nuvaxovid',
};

const lookUp = (names: Record<string, string>, key: string): string | undefined =>
  Object.hasOwn(names, key) ? names[key] : undefined;

export const proofRows = (t: Texts, { proofs, expiresAt }: Description): Row[] => [
  ...proofs.map(
    ({ type, date }): Row => [type in t.types ? typeNames(t, [type]) : t.otherVaccine, formatDate(t, date) || '–'],
  ),
  ...(expiresAt ? [[t.fields.exp, formatTime(t, expiresAt)] satisfies Row] : []),
];

export function valueRows(t: Texts, values: [path: string, value: unknown][]): Row[] {
  const codes = {
    ...PRODUCTS,
    '840539006': 'COVID-19',
    '260415000': t.notDetected,
    '260373001': t.detected,
    'LP6464-4': t.types.tp,
    'LP217198-3': t.types.tr,
  };
  const inWords = (value: string): string => {
    const name = lookUp(codes, value);
    return name ? `${name} (${value})` : /^\d{4}-\d\d-\d\dT/.test(value) ? formatTime(t, value) : formatDate(t, value);
  };
  return values
    .filter(([path, value]) => value !== undefined || path.startsWith('payload.'))
    .flatMap(([path, value]) => flatten(value, path))
    .map(([path, value]) => [
      lookUp(t.fields, path.slice(path.lastIndexOf('.') + 1)) ?? path.replace(/^payload\./, ''),
      inWords(String(value ?? '')) || '–',
    ]);
}
