// How one spelling of a booked name relates to one of a certified name. There is no edit distance, on purpose:
// twins share a family name and a birthday, and are often a letter apart.
import type { Verdict } from '#shared/protocol/results';
import { fillGaps, GAP } from './garbled.js';
import { agreeByInitials, isInitial, isInitialJoined } from './initials.js';
import type { Words } from './spellings.js';
import { splitSuffix, withoutTitles } from './titles.js';

/** `whole` is a person's only name, or all their names together. */
export type NameKind = 'family' | 'given' | 'whole';

interface Allowances {
  kind: NameKind;
  mayBeCutShort: boolean;
  /** A system that glues a title on glues the parts of a name together too. */
  mayBeRunTogether: boolean;
}

/** Anything shorter is only an ending: Daniela is not Daniel with a second name. */
const MIN_NAME_LETTERS = 3;

export function compareSpellings(booked: Words, written: Words, allowances: Allowances): Verdict {
  const certified = withoutTitles(written);
  if (isSame(booked, certified, allowances.kind) || isSame(booked, written, allowances.kind)) return 'OK';
  const pairs: [Words, Words][] = [[booked, certified], ...withGapsFilled(booked, certified)];
  const mayBeSame = pairs.some(([a, b]) => isSimilar(a, b, allowances) || isSimilarWithoutSuffix(a, b, allowances));
  return mayBeSame ? 'CHK' : 'NOK';
}

function isSame(booked: Words, written: Words, kind: NameKind): boolean {
  const letters = booked.join('');
  // The leading given names are enough, unless they are only initials. The first of two family names is not.
  const certified = kind === 'given' && !booked.every(isInitial) ? leadingWords(written, letters.length) : written;
  if (letters !== certified.join('') || letters.includes(GAP)) return false;
  // An initial never completes a name: Daniel A. is not Daniela. In O Brien or García y López, the letter is no initial.
  if (kind === 'family') return isInitial(booked.at(-1)) === isInitial(certified.at(-1));
  return !isInitialJoined(booked, certified) && !isInitialJoined(certified, booked);
}

function leadingWords(words: Words, letterCount: number): Words {
  const last = words.findIndex((_, at) => words.slice(0, at + 1).join('').length >= letterCount);
  return last < 0 ? words : words.slice(0, last + 1);
}

function withGapsFilled(booked: Words, certified: Words): [Words, Words][] {
  const [letters, certifiedLetters] = [booked.join(''), certified.join('')];
  if (certifiedLetters.includes(GAP)) return fillGaps(certified, letters).map((filled) => [booked, filled]);
  return letters.includes(GAP) ? fillGaps(booked, certifiedLetters).map((filled) => [filled, certified]) : [];
}

function isSimilar(booked: Words, certified: Words, { kind, mayBeCutShort, mayBeRunTogether }: Allowances): boolean {
  const [letters, certifiedLetters] = [booked.join(''), certified.join('')];
  // A letter that opens a longer family name is no initial: O Brien is not Olsen.
  const mayBeInitials = kind === 'given' || booked[0] === certified[0] || booked.length === certified.length;
  const further = letters.startsWith(certifiedLetters) ? letters.length - certifiedLetters.length : 0;
  return (
    (mayBeCutShort && certifiedLetters.startsWith(letters)) ||
    (mayBeRunTogether && further >= MIN_NAME_LETTERS) ||
    // `JOHNPAUL` against John P.
    (isInitial(certified.at(-1)) && 1 + further >= MIN_NAME_LETTERS) ||
    (mayBeInitials && agreeByInitials(booked, certified)) ||
    differInWholeWords(booked, certified) ||
    differInWholeWords(booked.map(withoutUmlautE), certified.map(withoutUmlautE))
  );
}

/** Smith may be Smith Jr, but Smith Sr is not. */
function isSimilarWithoutSuffix(booked: Words, certified: Words, allowances: Allowances): boolean {
  const [a, b] = [
    splitSuffix(booked, allowances.kind === 'given'),
    splitSuffix(certified, allowances.kind === 'given'),
  ];
  const suffixes = new Set([a.suffix, b.suffix].filter(Boolean));
  return suffixes.size === 1 && isSimilar(a.name, b.name, allowances);
}

const withoutUmlautE = (word: string): string => word.replace(/([AOU])E/g, '$1');

/** Only one side may have words to spare: Anna Maria and Anna Sofia are two people. */
const differInWholeWords = (a: Words, b: Words): boolean =>
  spellsSomeWords(a.join(''), b) || spellsSomeWords(b.join(''), a);

export const haveSameWords = (a: Words, b: Words): boolean =>
  a.join('').length === b.join('').length && differInWholeWords(a, b);

/** Whether the letters are some of the words, in any order and run together. */
function spellsSomeWords(letters: string, words: Words): boolean {
  // Each position is tried once, or a booking of many short words could take exponential time.
  const tried = new Set<number>();
  function continuesAt(at: number, unused: Words): boolean {
    if (at === letters.length) return true;
    if (tried.has(at)) return false;
    tried.add(at);
    return unused.some(
      (word, index) => letters.startsWith(word, at) && continuesAt(at + word.length, unused.toSpliced(index, 1)),
    );
  }
  return continuesAt(0, words);
}
