// What a page says about its certificate.
import { type Credential, type Disease, FORMATS, type Proof } from '#certificates/credential';
import { describe } from '#certificates/description';
import { peekCredential } from '#certificates/formats';
import { type JsonObject, objectsIn, textOf } from '#shared/json';
import { formatTime } from '#shared/protocol/time';
import { toPrintable } from './printable.js';

interface PageContent {
  title: string;
  name: string;
  facts: [label: string, value: string][];
}

const ICVP_TITLE = 'International Certificate of Vaccination or Prophylaxis';
const MAX_DOSES = 8;
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const DISEASES: Record<Disease, string> = {
  'covid-19': 'COVID-19',
  'yellow-fever': 'Yellow fever',
  polio: 'Polio',
  'meningococcal-acwy': 'Meningococcal ACWY',
  other: 'Another disease',
  unknown: 'Disease named in the code',
};
const METHODS = { 'nucleic-acid': 'PCR or other nucleic acid test', antigen: 'antigen test', other: 'test' };

export function contentOf(text: string): PageContent {
  const credential = peekCredential(text);
  if (!credential) {
    const facts: PageContent['facts'] = [['Content', 'It could not be read. The code is an exact copy all the same.']];
    return { title: 'Health certificate', name: 'Unknown holder', facts };
  }
  const { name, dateOfBirth, expiresAt } = describe(credential);
  const { familyName, givenName } = credential.holder;
  const standardised = [familyName.standardised, givenName.standardised].filter(Boolean);
  const spaced = standardised.toReversed().join(' ').replaceAll('<', ' ');
  const facts: [string, string | undefined][] = [
    ['Date of birth', inWords(dateOfBirth)],
    ['Name as in a passport', toPrintable(standardised.join('<<'))],
    ...proofFacts(credential.proof),
    ['Issued by', toPrintable(authorityOf(credential)) ?? toPrintable(credential.issuer)],
    ['Code expires', expiresAt && inWords(expiresAt.slice(0, 10))],
  ];
  return {
    title: credential.format === 'icvp' ? ICVP_TITLE : FORMATS[credential.format].name,
    name: toPrintable(name) ?? toPrintable(spaced) ?? 'The name is in the code only',
    facts: facts.filter((fact): fact is [string, string] => Boolean(fact[1])),
  };
}

function proofFacts(proof: Proof): [string, string][] {
  if (proof.type === 't') {
    const time = formatTime(proof.sampledAt);
    return [
      ['Test', `${DISEASES[proof.disease]}, ${METHODS[proof.method]}: ${proof.result}`],
      ['Sample taken', `${inWords(time.slice(0, 10))}, ${time.slice(11, 16)} UTC`],
    ];
  }
  if (proof.type === 'r') {
    return [
      ['Recovery', `${DISEASES[proof.disease]}, first positive test on ${inWords(proof.positiveOn)}`],
      ['Valid', `${inWords(proof.firstDay)} to ${inWords(proof.lastDay)}`],
    ];
  }
  const lines = proof.doses.map(({ disease, series, date }) =>
    [DISEASES[disease], series && `dose ${series.number} of ${series.length}`, inWords(date)]
      .filter(Boolean)
      .join(', '),
  );
  if (lines.length > MAX_DOSES) lines.splice(MAX_DOSES, Infinity, `and ${lines.length - MAX_DOSES} more`);
  return [[lines.length > 1 ? 'Vaccinations' : 'Vaccination', lines.join('\n')]];
}

/** A DCC and an ICVP both name the issuing body in their entry's `is`. */
function authorityOf({ payload }: Credential): string | undefined {
  const { vx, v, t, r } = payload as JsonObject;
  return textOf(objectsIn([vx ?? v ?? t ?? r ?? []].flat())[0]?.is);
}

/** A month in letters cannot be mistaken for the day, in any country. A date may be partial. */
function inWords(date: string): string {
  const [, year, month, day] = /^(\d{4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?$/.exec(date) ?? [];
  if (!year) return toPrintable(date) ?? '';
  return [Number(day), MONTHS[Number(month) - 1], year].filter(Boolean).join(' ');
}
