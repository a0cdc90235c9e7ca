// Standardised names from which the issuer removed accented letters, instead of transliterating them.
import { MAX_LENGTH } from './spellings.js';

/** Signs without case, such as the `ª` of Mª and the click in ǃGawaxab, and the saltillo, are rightly left out. */
const LETTER = /(?![Ꞌꞌ])(?=\p{LC})\p{Script=Latin}/gu;

const isAccented = (letter: string): boolean => letter > 'z';

/** Whether accented letters were dropped or blanked: `RENE` for Renée, or `DANI<L` for Daniël. */
export function lacksAccentedLetters(standardised: string, native: string): boolean {
  if (/^\p{ASCII}*$/u.test(native) || Math.max(native.length, standardised.length) > MAX_LENGTH) return false;
  const standardWords = standardised.toUpperCase().match(/[A-Z]+/g) ?? [];
  const standard = standardWords.join('');
  const boundaries = [0];
  for (const { length } of standardWords) boundaries.push((boundaries.at(-1) ?? 0) + length);

  const words = native
    .normalize('NFC')
    .split(/[^\p{L}\p{M}'’]/u)
    .map((word) => word.match(LETTER) ?? []);
  // The whole name is tried too, as an issuer that removes accented letters may also remove hyphens and spaces.
  const candidates = [...words.filter((letters) => !letters.every(isAccented)), words.flat()];
  return candidates
    .filter((letters) => letters.some(isAccented))
    .some((letters) =>
      boundaries.some((start) =>
        endsOf(letters, standard, start).some(
          (end) => end > start && end - start < letters.length && boundaries.includes(end),
        ),
      ),
    );
}

/** Where the letters can end in `text`, if each accented one stands for one letter or none. A regular expression would backtrack. */
function endsOf(letters: string[], text: string, start: number): number[] {
  let ends = [start];
  for (const letter of letters) {
    ends = isAccented(letter)
      ? [...new Set(ends.flatMap((at) => [at, at + 1]))]
      : ends.filter((at) => text[at] === letter.toUpperCase()).map((at) => at + 1);
  }
  return ends;
}
