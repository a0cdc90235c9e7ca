import { spellingsWithGaps } from './spellings.js';
import { withoutTitles } from './titles.js';

/**
 * A name as a passport's machine-readable zone has it: `Dr. Müller-Groß` is `MUELLER<GROSS`. A placeholder for a
 * missing name gives `""`, and a name that is not in Latin, Cyrillic or Greek letters gives undefined.
 * A garbled letter becomes `?`: without that mark, `Daniel?` would pass as Daniel although it may be Daniela.
 */
export function toPassportForm(name: string): string | undefined {
  if (name.includes('\ufffd')) return undefined;
  const [usual] = spellingsWithGaps(name);
  const form = usual && withoutTitles(usual).join('<');
  // Shipped wallets compare it with a certificate's name letter for letter, so `DR<MUELLER` must keep its title.
  return form && /^[A-Z<]+$/.test(name.trim()) ? name.trim() : form;
}

/** "Son of" and "daughter of" in Malaysian, Singaporean and Indian names: `A/L`, `A/P`, `S/O`, `D/O`. */
const PATRONYMIC = /(?<!\p{L})\p{L}\s*\/\s*\p{L}\s+\p{L}/u;

/** An airline's passenger name record has `MUELLER/ANNA MRS`. If that stands alone in either field, this parts it. */
export function splitPnrName(family: string, given: string): [family: string, given: string] {
  if (!(family + given).includes('/')) return [family, given];
  const [whole = '', another] = [family, given].filter((name) => toPassportForm(name) !== '');
  const [before = '', after = '', third] = whole.split('/');
  const isPnr = another === undefined && third === undefined && /\p{L}/u.test(before) && /\p{L}/u.test(after);
  return isPnr && !PATRONYMIC.test(whole) ? [before, after] : [family, given];
}
