import { GAP, withGaps } from './garbled.js';
import { type Table, tablesFor } from './tables.js';

/** A name's parts, each in the letters A to Z, and with gaps where those are kept. */
export type Words = readonly string[];

/** The ways to write one letter. */
type Forms = readonly string[];

export const MAX_LENGTH = 500;
const MAX_MIXED_SPELLINGS = 128;

/** Apostrophes, the Catalan middle dot and invisible characters are dropped, and do not part a name into words. */
const OMITTED = /['`´‘’‛′·\u02b9-\u02bf\p{Cf}]/gu;

/** Every way in which a passport may spell a name, the usual one first. None, if it cannot be transliterated. */
export const spellingsOf = (name: string): Words[] => transliterate(name.replaceAll(GAP, ' '));

/** The same, but each garbled letter stays in its word as a gap. */
export const spellingsWithGaps = (name: string): Words[] => transliterate(withGaps(name));

function transliterate(name: string): Words[] {
  if (name.length > MAX_LENGTH) return [];
  if (/^[A-Za-z< -]*$/.test(name)) return [toWords(name.toUpperCase())];
  const capitals = toCapitals(name);
  const words = capitals.match(/[\p{L}?]+/gu) ?? [];
  // A dash stands for "no name", but digits or pictures alone, or a lost letter, stand for one that we cannot read.
  if (capitals.includes('\ufffd') || (words.length === 0 && /[\p{N}\p{So}]/u.test(capitals))) return [];
  const marked = words.map((word) => `^${word}$`).join('<');
  const spellings = tablesFor(capitals).flatMap((table) => combine(lookUp(marked, table)));
  return [...new Set(spellings)].map(toWords);
}

const toWords = (spelling: string): Words => spelling.match(/[A-Z?]+/g) ?? [];

function toCapitals(name: string): string {
  // Apostrophes are removed twice, as normalising turns some into spaces and turns other characters into apostrophes.
  const plain = name.replace(OMITTED, '').normalize('NFKC').replace(OMITTED, '');
  // An accent on Υ leaves a Greek diphthong whole, unlike a diaeresis or an accent on the vowel before it.
  return plain.toUpperCase().normalize('NFC').replace(/\p{M}/gu, '').replaceAll('Ύ', 'Υ');
}

/** Longest match first. A letter that is in no table has no forms, which leaves the name without a spelling. */
function lookUp(text: string, table: Table): Forms[] {
  const letters: Forms[] = [];
  for (let at = 0; at < text.length; ) {
    const length = [3, 2].find((size) => table.has(text.slice(at, at + size))) ?? 1;
    const group = text.slice(at, at + length);
    letters.push(table.get(group) ?? withoutAccents(group, table));
    at += length;
  }
  return letters;
}

function withoutAccents(letter: string, table: Table): Forms {
  const base = letter.normalize('NFD').charAt(0);
  return table.get(base) ?? (/[A-Z<?]/.test(base) ? [base] : []);
}

/** Every combination of the letters' forms. If those are too many, only three: all first forms, all second, all third. */
function combine(letters: Forms[]): string[] {
  const count = letters.reduce((product, forms) => product * forms.length, 1);
  if (count === 0) return [];
  if (count > MAX_MIXED_SPELLINGS) {
    return [0, 1, 2].map((choice) => letters.map((forms) => forms[choice] ?? forms[0]).join(''));
  }
  return letters.reduce<string[]>(
    (starts, forms) => starts.flatMap((start) => forms.map((form) => start + form)),
    [''],
  );
}
