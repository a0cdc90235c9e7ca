// A name that is written in one piece, with nothing to say which words are the family's or in which order they stand.
import type { PersonName } from '../credential.js';
import { toPassportForm } from './passport-form.js';

/** A longer name is not parted, and is then in doubt: each way to part it costs a comparison. */
const MAX_WORDS = 12;

const parted = (family: string[], given: string[]): PersonName => ({
  familyName: { native: family.join(' ') },
  givenName: { native: given.join(' ') },
});

const wordsOf = (name: string): string[] => name.split(/[\s,<]+/).filter((word) => /[^\p{Pd}.]/u.test(word));

/** Every way to part a name into family and given names, in both orders. The likeliest for the booked names come first. */
export function* partingsOf(fullName: string, [bookedFamily, bookedGiven]: [string, string]): Iterable<PersonName> {
  const words = wordsOf(fullName);
  if (words.length > MAX_WORDS) return;
  const distance = ({ familyName: { native = '' } }: PersonName) =>
    Math.abs(native.length - bookedFamily.length) + (native[0]?.toUpperCase() === bookedFamily[0] ? 0 : 1);
  yield* words
    .slice(1)
    .flatMap((_, at) => [
      parted(words.slice(at + 1), words.slice(0, at + 1)),
      parted(words.slice(0, at + 1), words.slice(at + 1)),
    ])
    .sort((a, b) => distance(a) - distance(b));
  // If any name could be a family name alone, Paul Müller would be in doubt for Anna Müller, and not refused.
  const isAnySingle = words.length < 2 || [bookedFamily, bookedGiven].some((name) => toPassportForm(name) === '');
  if (isAnySingle || toPassportForm(fullName) === bookedFamily) yield parted(words, []);
}
