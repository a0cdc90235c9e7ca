// Puts a reason that was worded in one of our languages into another.
import { LANGUAGES } from './index.js';

/** By language, and then by a name that is the same in every language. */
const SENTENCES = new Map(
  [...LANGUAGES].map(([language, details]) => {
    const named = Object.entries(details).flatMap(([group, sentences]) =>
      Object.entries(sentences).map(([name, sentence]) => [`${group}.${name}`, sentence] as const),
    );
    return [language, new Map(named)];
  }),
);

/** The one sentence with a gap, which holds a format's name. */
const GAP = '{name}';

/** Gives undefined if `reason` is not made of our own sentences, as a rule's description is not. */
export function translate(reason: string, language: string): string | undefined {
  for (const [name, sentence] of [...SENTENCES.values()].flatMap((sentences) => [...sentences])) {
    const translated = SENTENCES.get(language)?.get(name);
    if (!translated) continue;
    if (reason === sentence) return translated;
    const [before = '', after] = sentence.split(GAP);
    if (after !== undefined && reason.startsWith(before) && reason.endsWith(after)) {
      return translated.replace(GAP, () => reason.slice(before.length, reason.length - after.length));
    }
    const rest = reason.startsWith(`${sentence} `) && translate(reason.slice(sentence.length + 1), language);
    if (rest) return `${translated} ${rest}`;
  }
  return undefined;
}
