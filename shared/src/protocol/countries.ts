// The package's main entry would also load all the world's regions.
import { iso31661Alpha3ToAlpha2 } from 'iso-3166/1-a3-to-1-a2.js';

const CODES = new Map(
  Object.entries(iso31661Alpha3ToAlpha2).flatMap(([long, short]) => [
    [long, short],
    [short, short],
  ]),
);

/** The EU's own codes for two states, and the codes in common use for Kosovo. */
const ALIASES = new Map([
  ['EL', 'GR'],
  ['UK', 'GB'],
  ['XK', 'XK'],
  ['XKK', 'XK'],
  ['XKX', 'XK'],
]);

/** The ISO 3166 two-letter code for a two- or three-letter one in either case, if there is such a country. */
export function toCountry(text: string): string | undefined {
  const code = text.trim().toUpperCase();
  if (!/^[A-Z]{2,3}$/.test(code)) return undefined;
  return ALIASES.get(code) ?? CODES.get(code);
}

/** Reads `NL` or `NL-NH`. The region comes without its country, and is `""` if there is none. */
export function parsePlace(text: string): { country: string; region: string } | undefined {
  const [, code, region = ''] = /^([A-Z]{2})(?:-([A-Z0-9]{1,5}))?$/.exec(text.trim().toUpperCase()) ?? [];
  const country = code && toCountry(code);
  return country ? { country, region } : undefined;
}
