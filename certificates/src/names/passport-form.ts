import { spellingsOf } from './spellings.js';
import { withoutTitles } from './titles.js';

/**
 * A name as a passport's machine-readable zone has it: `Dr. Müller-Groß` is `MUELLER<GROSS`. A placeholder for a
 * missing name gives `""`, and a name that is not in Latin, Cyrillic or Greek letters gives undefined.
 */
export function toPassportForm(name: string): string | undefined {
  const [usual] = spellingsOf(name);
  return usual && withoutTitles(usual).join('<');
}
