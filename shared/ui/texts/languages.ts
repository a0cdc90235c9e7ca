import type { CommonTexts } from './en.js';

/** A page's texts in each language. The first is for those whose language is not among them. */
export type Languages<Texts extends CommonTexts> = readonly [Texts, ...Texts[]];

/** The first of the wishes (`de`, `de-AT`) that the page speaks. */
export function chooseLanguage<Texts extends CommonTexts>(
  languages: Languages<Texts>,
  wishes: readonly (string | undefined)[],
): Texts {
  const codes = wishes.map((wish) => wish?.toLowerCase().split(/[-_]/)[0]);
  return codes.map((wish) => languages.find(({ code }) => code === wish)).find(Boolean) ?? languages[0];
}
