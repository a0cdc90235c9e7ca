// Issuers put things in the wrong place, and a dose can be given on the day of birth. So what is masked in one member
// must not be shown by another.

const MIN_LETTERS = 3;
/** Shorter numbers, such as a year, single out nobody. */
const MIN_DIGITS = 5;

const wordsOf = (text: string): string[] =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** A date's eight digits, in the three usual orders. */
function digitsOfDate(text: string): string[] {
  const yearFirst = /(\d{4})\D?(\d\d?)\D?(\d\d?)/.exec(text)?.slice(1);
  const yearLast = /(\d\d?)\D?(\d\d?)\D?(\d{4})/.exec(text)?.slice(1).reverse();
  return [yearFirst, yearLast].flatMap((parts = []) => {
    const [year, one = '', other = ''] = parts.map((part) => part.padStart(2, '0'));
    return year ? [year + one + other, year + other + one, `${one}${other}${year}`, `${other}${one}${year}`] : [];
  });
}

export class Secrets {
  /** What may not occur anywhere in a value, once its spaces and punctuation are gone. */
  readonly #fragments = new Set<string>();
  /** Names such as Li are too short for that, and count only as whole words. */
  readonly #words = new Set<string>();

  add(text: string): void {
    // Every address on the web shares most of its words with the issuer's.
    if (/^https?:\/\//.test(text)) return;
    const words = wordsOf(text);
    for (const word of [...words, words.join('')]) {
      if (/^[a-z]+$/.test(word) && word.length < MIN_LETTERS) this.#words.add(word);
      else if (word && (!/\d/.test(word) || word.length >= MIN_DIGITS)) this.#fragments.add(word);
    }
  }

  addDate(text: string): void {
    for (const digits of digitsOfDate(text)) this.#fragments.add(digits);
  }

  /** A value that is just one short word, such as a country's code, gives no name away. */
  areIn(text: string): boolean {
    const words = wordsOf(text);
    const joined = words.join('');
    if (words.length > 1 && words.some((word) => this.#words.has(word))) return true;
    if (digitsOfDate(text).some((digits) => this.#fragments.has(digits))) return true;
    for (const fragment of this.#fragments) if (joined.includes(fragment)) return true;
    return false;
  }
}
