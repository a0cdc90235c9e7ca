import type { Words } from './spellings.js';

/** What reservation systems append to a given name, with or without a space. The last two are child and infant. */
const GLUED_TITLES = ['MR', 'MRS', 'MS', 'MISS', 'MSTR', 'MX', 'MME', 'MLLE', 'DR', 'PROF', 'CHD', 'INF'];

/** Titles that are also names (Frau, Ing, Dott, Master) are left out. An unknown title only costs a check by hand. */
const TITLES = new Set([...GLUED_TITLES, 'DRS', 'MUDR', 'JUDR', 'PHD']);

/** "First name unknown", "last name unknown". */
const PLACEHOLDERS = new Set(['FNU', 'LNU']);

const MAX_GLUED_TITLES = 3;

const isName = (word: string) => !TITLES.has(word) && !PLACEHOLDERS.has(word);

/** Drops titles and placeholders. A title with nothing beside it stays, since it may be somebody's name. */
export const withoutTitles = (words: Words): Words =>
  words.every((word) => TITLES.has(word)) ? words : words.filter(isName);

/** A booking's given names as written, then as they would be if their end were a title: `ANNAMRS`, but also `ADAMS`. */
export function withTitlesCutOff(words: Words, cuts = MAX_GLUED_TITLES): Words[] {
  const last = words.at(-1);
  if (!last || cuts === 0) return [words];
  if (!words.some(isName)) return [words, []];
  // At least two letters must remain, so that Amr is not read as Mr A.
  const glued = GLUED_TITLES.filter((title) => last.endsWith(title) && last.length > title.length + 1);
  const shortened = glued.map((title) => withoutTitles(words.with(-1, last.slice(0, -title.length))));
  return [words, ...shortened.flatMap((rest) => withTitlesCutOff(rest, cuts - 1))];
}

/** Given names that end like a title: short ones (Adams, Toms, Badr, Nimr, Jemme), and the longer ones that we know. */
const ENDS_LIKE_A_TITLE = [
  /^.{1,2}[AEIOU](MS|DR)$/,
  /^.[AEIOU](MR|MME)$/,
  /(KS|X)ANDR$/,
  /^(ABRA|ABRAHA|ARTE|ARTJO|IBRAHI|JOAKI|KARI|MAKSI|MAXI|RUSTA|SALI|SELI|SERAFI|VADI|WILLE|WILLIA)MS$/,
];

/** Whether `shortened` has lost a title that may as well be the end of the name: `ADAMS` is Ms Ada, or Adams. */
export function mayHaveLostItsEnd(written: Words, shortened: Words): boolean {
  const [word = '', rest = ''] = [written[shortened.length - 1], shortened.at(-1)];
  // The list has `MRS` after `MR` and `MSTR` after `MS`, so the last title that fits is the longest.
  const title = GLUED_TITLES.findLast((glued) => word.startsWith(rest + glued));
  return title !== undefined && ENDS_LIKE_A_TITLE.some((name) => name.test(rest + title));
}

/** What tells generations apart, each with its usual form. */
const SUFFIXES = Object.entries({ JR: 'JR', JNR: 'JR', JUNIOR: 'JR', SR: 'SR', SNR: 'SR', SENIOR: 'SR', III: 'III' });

/** Given names end in these too (Andrii, Rajiv), so there they count only as words of their own. */
const FAMILY_SUFFIXES = [...SUFFIXES, ...['II', 'IV', 'FILHO', 'NETO'].map((suffix) => [suffix, suffix] as const)];

/** Takes a suffix off the end of a name, whether it is a word or glued on: `SMITH JR`, `SMITHJR`. */
export function splitSuffix(words: Words, isGivenName: boolean): { name: Words; suffix?: string } {
  const last = words.at(-1) ?? '';
  const glued = isGivenName ? SUFFIXES : FAMILY_SUFFIXES;
  const found = FAMILY_SUFFIXES.find(([form]) => form === last) ?? glued.find(([form]) => last.endsWith(form));
  const name = found ? words.with(-1, last.slice(0, -found[0].length)).filter(Boolean) : [];
  return found && name.join('').length > 1 ? { name, suffix: found[1] } : { name: words };
}
