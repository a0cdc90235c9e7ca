import { toCountry } from '#shared/protocol/countries';
import type { Texts } from './texts/languages.js';

/** Stands for the country of a certificate that names none, or cannot be read. */
export const UNKNOWN_COUNTRY = 'XX';

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

export const allCountries = (): string[] =>
  LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).filter((code) => toCountry(code) === code);

/** Gives the function that makes `Netherlands (NL-NH)` of `NL-NH`. */
function namer(t: Texts): (place: string) => string {
  const names = new Intl.DisplayNames(t.locale, { type: 'region' });
  return (place) => {
    const country = toCountry(place.trim().slice(0, 2));
    return country ? `${names.of(country)} (${place.toUpperCase()})` : place;
  };
}

export const placeName = (t: Texts, place: string): string => namer(t)(place);

/** Each place once, with its name, in the order of the names. */
export function namePlaces(t: Texts, places: string[]): [place: string, name: string][] {
  const [nameOf, { compare }] = [namer(t), new Intl.Collator(t.locale)];
  return [...new Set(places)]
    .map((place): [string, string] => [place, nameOf(place)])
    .sort((a, b) => compare(a[1], b[1]));
}
