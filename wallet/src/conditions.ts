// The conditions of an access token: reading them, and preparing them for the holder's second consent.
import { DEFAULT_ACCEPT } from '#shared/protocol/accept';
import type { Conditions } from '#shared/protocol/conditions';
import { parseTime } from '#shared/protocol/time';
import { isListOf, isText } from './json.js';

/** The conditions as a wallet shows them. `""` stands for what the provider did not say. */
interface ShownConditions {
  name: string;
  dateOfBirth: string;
  /** Codes such as `v` and `tp`, in lower case. */
  accepted: string[];
  departure: Stop;
  arrival: Stop;
  /** The time that the certificate is judged at, if that is neither the departure nor the arrival. */
  otherClock: string;
  categories: string[];
}

export interface Stop {
  /** `Netherlands (NL)`, or with a region `Netherlands (NL-NH)`. */
  place: string;
  time: string;
}

/** Other providers than ours send null, or nothing, for what they do not know. */
export function readConditions(vc: Record<string, unknown>): Conditions {
  const text = (name: string) => (isText(vc[name]) ? vc[name] : '');
  const list = (name: string) => (isListOf(vc[name], isText) ? vc[name] : []);
  return {
    lang: text('lang'),
    fnt: text('fnt'),
    gnt: text('gnt'),
    dob: text('dob'),
    coa: text('coa'),
    cod: text('cod'),
    roa: text('roa'),
    rod: text('rod'),
    type: list('type'),
    category: list('category'),
    validationClock: text('validationClock'),
    validFrom: text('validFrom'),
    validTo: text('validTo'),
    ...(text('hash') && { hash: text('hash') }),
  };
}

/** The provider learns a verdict under these conditions, so none of them is hidden, not even one that we do not know. */
export function showConditions(conditions: Conditions, locale: string): ShownConditions {
  const { gnt, fnt, dob, type, category, cod, rod, coa, roa, validFrom, validTo, validationClock } = conditions;
  const isTripTime = [validFrom, validTo].some((time) => parseTime(time) === parseTime(validationClock));
  return {
    name: `${gnt} ${fnt}`.replaceAll('<', ' ').trim(),
    dateOfBirth: dob,
    accepted: type.length ? [...new Set(type.map((code) => code.trim().toLowerCase()))] : [...DEFAULT_ACCEPT],
    departure: { place: placeName(cod, rod, locale), time: validFrom },
    arrival: { place: placeName(coa, roa, locale), time: validTo },
    otherClock: isTripTime ? '' : validationClock,
    categories: category,
  };
}

function placeName(country: string, region: string, locale: string): string {
  // The EU's decorator repeats the country where there is no region.
  const code = [...new Set([country, region])].filter(Boolean).join('-');
  const names = new Intl.DisplayNames(locale, { type: 'region', fallback: 'none' });
  const name = /^[a-z]{2}$/i.test(country) && names.of(country.toUpperCase());
  return name ? `${name} (${code})` : code;
}

/** Names each type from `names`. A type that is not there is shown as its code. */
export const nameTypes = (codes: string[], names: Record<string, string>): string =>
  codes.map((code) => (Object.hasOwn(names, code) ? names[code] : code)).join(', ');
