// How one spelling of a booked name relates to one of a certified name. There is no edit distance, on purpose:
// twins share a family name and a birthday, and are often a letter apart.
import type { Verdict } from '#shared/protocol/results';
import type { Words } from './spellings.js';
import { withoutTitles } from './titles.js';

interface Allowances {
  /** The leading given names are enough; the first of two family names is not. */
  leadingSuffice: boolean;
  mayBeCutShort: boolean;
  /** A system that glues a title on glues the parts of a name together too. */
  mayBeRunTogether: boolean;
}

/** Less is an ending: Daniela is not Daniel with a second name. */
const MIN_NAME_LETTERS = 3;

export function compareSpellings(
  booked: Words,
  written: Words,
  { leadingSuffice, mayBeCutShort, mayBeRunTogether }: Allowances,
): Verdict {
  const letters = booked.join('');
  const certified = withoutTitles(written);
  const certifiedLetters = certified.join('');
  if (letters === certifiedLetters || letters === written.join('')) return 'OK';
  if (leadingSuffice && spellsLeadingWords(letters, certified)) return 'OK';
  const isCutShort = mayBeCutShort && certifiedLetters.startsWith(letters);
  const hasFurtherName =
    mayBeRunTogether &&
    letters.startsWith(certifiedLetters) &&
    letters.length - certifiedLetters.length >= MIN_NAME_LETTERS;
  if (isCutShort || hasFurtherName || differInWholeWords(booked, certified)) return 'CHK';
  return differInWholeWords(booked.map(withoutUmlautE), certified.map(withoutUmlautE)) ? 'CHK' : 'NOK';
}

const withoutUmlautE = (word: string): string => word.replace(/([AOU])E/g, '$1');

function spellsLeadingWords(letters: string, words: Words): boolean {
  let leading = '';
  return words.some((word) => {
    leading += word;
    return leading === letters;
  });
}

/** Only one side may have words to spare: Anna Maria and Anna Sofia are two people. */
const differInWholeWords = (a: Words, b: Words): boolean =>
  spellsSomeWords(a.join(''), b) || spellsSomeWords(b.join(''), a);

/** Whether the letters are some of the words, in order and run together. */
function spellsSomeWords(letters: string, words: Words): boolean {
  const reached = new Set([0]);
  for (const word of words) {
    for (const at of [...reached]) if (letters.startsWith(word, at)) reached.add(at + word.length);
  }
  return reached.has(letters.length);
}
