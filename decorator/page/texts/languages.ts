import { de } from './de.js';
import { en, type Texts } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { it } from './it.js';
import { nl } from './nl.js';

export type { Texts };

export const LANGUAGES: readonly Texts[] = [en, de, es, fr, it, nl];

/** The first of the wishes (`de`, `de-AT`) that we speak, else English. */
export function chooseLanguage(wishes: readonly (string | undefined)[]): Texts {
  const codes = wishes.map((wish) => wish?.toLowerCase().split(/[-_]/)[0]);
  return codes.map((wish) => LANGUAGES.find(({ code }) => code === wish)).find(Boolean) ?? en;
}
