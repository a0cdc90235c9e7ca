// Letters that were lost when a name passed through the wrong character encoding.

/** Marks the place of a lost letter. A letter can leave more than one. */
export const GAP = '?';

/** The characters of Windows-1252 for the bytes 0x80 to 0x9f. For all other bytes it agrees with Unicode. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** Apostrophes, accents that stand by themselves, middle dots and commas belong in names. */
const SYMBOL = String.raw`(?![\0-\x7f´΄·・，、‧′])[\p{S}\p{No}\p{Po}\p{Cc}]`;

const DAMAGE = new RegExp(
  [
    // UTF-8 that was read as Windows-1252: `Ã¼` for `ü`.
    String.raw`[ÂÃÄÅÈÎÏÐÑ][\x80-\xbf${WINDOWS_1252}]`,
    // An HTML entity: `&uuml;`.
    String.raw`&#?\w{2,8};`,
    String.raw`[?\ufffd]`,
    // A symbol beside a letter: `Dani‰l`.
    String.raw`(?<=\p{L})${SYMBOL}|${SYMBOL}(?=\p{L})`,
  ].join('|'),
  'gu',
);

export const withGaps = (name: string): string => (/^[A-Za-z< -]*$/.test(name) ? name : name.replace(DAMAGE, GAP));

export const isGarbled = (name: string): boolean => withGaps(name).includes(GAP);

/** The letters that a wrong encoding leaves of a name: `Mller` and `MÃller` of `Müller`. None, if it is all ASCII. */
export function garbledForms(name: string): string[] {
  const lost = name.normalize('NFC').replace(/\P{ASCII}/gu, '');
  if (lost === name) return [];
  const bytes = new TextEncoder().encode(name);
  const misread = Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  return [lost, misread.replace(/[^\p{L} -]/gu, '')];
}

/** A lost letter was one letter in a passport, or one of the pairs that passports write for one. */
const LOST_LETTER = '(?:AA|AE|OE|UE|SS|TH|DJ|IJ|ZH|KH|TS|CH|SH|IU|IA|YU|YA|PS|.)';

const MAX_FILLINGS = 32;

/** The words with their gaps filled in the ways that the other name suggests. A word that fits nowhere keeps its gaps. */
export function fillGaps(words: readonly string[], otherLetters: string): string[][] {
  let fillings: string[][] = [[]];
  for (const word of words) {
    const fitting = word.includes(GAP) ? stretchesLike(word, otherLetters) : [];
    const choices = fitting.length ? fitting : [word];
    fillings = fillings.flatMap((start) => choices.map((choice) => [...start, choice])).slice(0, MAX_FILLINGS);
  }
  return fillings;
}

function stretchesLike(word: string, letters: string): string[] {
  const pattern = new RegExp(`^${word.replace(/\?+/g, (gaps) => `${LOST_LETTER}{0,${gaps.length}}`)}$`);
  const shortest = word.replaceAll(GAP, '').length;
  const longest = 2 * word.length - shortest;
  const found = new Set<string>();
  for (let start = 0; start < letters.length; start++) {
    for (let length = Math.max(shortest, 1); length <= longest; length++) {
      const stretch = letters.slice(start, start + length);
      if (pattern.test(stretch)) found.add(stretch);
    }
  }
  return [...found];
}
