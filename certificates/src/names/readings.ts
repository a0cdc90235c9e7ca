// The ways to read a booking's name and a certificate's, before they are compared.
import type { Name } from '../credential.js';
import { GAP, garbledForms, isGarbled } from './garbled.js';
import { isInitialJoined } from './initials.js';
import { lacksAccentedLetters } from './lost-accents.js';
import { toPassportForm } from './passport-form.js';
import { spellingsOf, spellingsWithGaps, type Words } from './spellings.js';
import { withoutTitles } from './titles.js';

/** The readings of a booking's name, first as written. An empty one says that the traveller may have no such name. */
export type Booked = Words[];

export interface Certified {
  /** The holder has no such name. */
  isAbsent(): boolean;
  /** None, if the name is absent or cannot be read. The native name is transliterated only if it comes to that. */
  spellings(): Iterable<Words>;
  /** What a booking would hold if the shop had garbled this name and kept no mark of it, or copied a damaged standardised name. */
  ifGarbled(): Words[];
}

/** A name that has lost more letters than this says too little to tell two people apart. */
const MAX_GAPS = 4;

/** No certificate has a longer name, and filling the gaps of one would be slow. */
const MAX_LETTERS = 80;

export function readBooked(name: string): Booked {
  const [usual] = spellingsWithGaps(name);
  return usual && isLegible(usual) ? [withoutTitles(usual)] : [];
}

export function readCertified({ native = '', standardised = '' }: Name): Certified {
  return {
    isAbsent: () => [standardised, native].every(saysNothing),
    spellings: () => certifiedSpellings(native, standardised),
    ifGarbled: () => [...garbledForms(native), standardised].flatMap(spellingsOf).filter(isName),
  };
}

function* certifiedSpellings(native: string, standardised: string): Iterable<Words> {
  if (!lacksAccentedLetters(standardised, native)) {
    yield* spellingsWithGaps(standardised).filter((words) => isName(words) && !hidesDoubt(words, native));
  }
  yield* spellingsWithGaps(native).filter(isName);
}

/** Whether a native name has neither a lost letter nor an initial, which its standardised form could hide. */
export const isPlainName = (native: string): boolean =>
  !/(?<![\p{L}\p{M}])\p{L}(?![\p{L}\p{M}])/u.test(native) && !isGarbled(native);

/** An issuer that standardises `Daniel?` as `DANIEL`, or `Daniel A.` as `DANIELA`, has made a twin's name of it. */
function hidesDoubt(standard: Words, native: string): boolean {
  if (isPlainName(native)) return false;
  const natives = spellingsWithGaps(native);
  const hasSameLetters = (words: Words) => words.join('').replaceAll(GAP, '') === standard.join('');
  if (isGarbled(native)) return [...natives, ...spellingsOf(native.replaceAll('\ufffd', GAP))].some(hasSameLetters);
  return natives.some((words) => hasSameLetters(words) && isInitialJoined(words, standard));
}

function isLegible(words: Words): boolean {
  const letters = words.join('');
  if (!letters.includes(GAP)) return true;
  const gaps = letters.split(GAP).length - 1;
  return gaps <= MAX_GAPS && gaps < letters.length && letters.length <= MAX_LETTERS;
}

const isName = (words: Words): boolean => isLegible(words) && withoutTitles(words).length > 0;

/** A name has letters, or the marks that are left where letters were lost. */
const saysNothing = (name: string): boolean =>
  !isGarbled(name) && (!/\p{L}/u.test(name) || toPassportForm(name) === '');
