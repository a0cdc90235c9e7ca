// Reads what the body of `POST /bookings` asks to have checked. A trip's travellers and legs are read the same way.

import { findWarnings, type Warning } from '#certificates/names/booking-warnings';
import { splitPnrName, toPassportForm } from '#certificates/names/passport-form';
import { ACCEPT_VALUES, DEFAULT_ACCEPT, parseAccept } from '#shared/protocol/accept';
import type { BookingRequest, Journey, Traveller } from '#shared/protocol/booking-api';
import { type Conditions, isModeName, Mode } from '#shared/protocol/conditions';
import { parsePlace } from '#shared/protocol/countries';
import { Problem } from '#shared/protocol/problem';
import { isDate, parseTime, withOwnOffset } from '#shared/protocol/time';
import { isWebUrl } from '#shared/server/config';

const [EARLIEST, LATEST] = [Date.UTC(2000, 0) / 1000, Date.UTC(2200, 0) / 1000];

export interface Order {
  mode: Mode;
  conditions: Conditions;
  label?: string;
  returnUrl?: string;
}

export type Holder = Pick<Conditions, 'fnt' | 'gnt' | 'dob'>;
export type JourneyConditions = Pick<
  Conditions,
  'coa' | 'cod' | 'roa' | 'rod' | 'validationClock' | 'validFrom' | 'validTo'
>;

/** What holds for all travellers and legs. */
export interface Terms extends Omit<Order, 'conditions'> {
  language: string;
  categories: string[];
}

/** It names the field, and never quotes the value. */
export class InvalidField extends Problem {
  constructor(
    readonly field: string,
    readonly why: string,
  ) {
    super('invalid-booking', `${field}: ${why}`);
  }
}

export function refuse(field: string, why: string): never {
  throw new InvalidField(field, why);
}

export function toOrder(request: BookingRequest): Order {
  const { mode, language, categories, label, returnUrl } = readTerms(request);
  const conditions: Conditions = {
    lang: language,
    ...(mode === Mode.structure
      ? { fnt: '', gnt: '', dob: '', hash: readHash(request) }
      : readTraveller(request.traveller, 'traveller')),
    ...readJourney(request.trip, 'trip'),
    type: readTypes(request.accept ?? DEFAULT_ACCEPT, 'accept'),
    category: categories,
  };
  return { mode, conditions, label, returnUrl };
}

export function readTerms(request: Pick<BookingRequest, keyof Terms>): Terms {
  const mode = readMode(request.mode?.trim().toLowerCase() || 'full');
  const returnUrl = request.returnUrl?.trim() || undefined;
  if (returnUrl && !isWebUrl(returnUrl)) refuse('returnUrl', 'expected an http or https URL');
  const language = readLanguage(request.language?.trim() || 'en');
  const categories = readCategories(request.categories ?? []);
  return { mode, language, categories, label: request.label?.trim() || undefined, returnUrl };
}

/** The likely slips in a request that `toOrder` accepts. `now` is in seconds. */
export const warningsFor = ({ traveller, trip }: BookingRequest, now: number): Warning[] =>
  findWarnings(
    [
      ['traveller.familyName', 'name', traveller?.familyName],
      ['traveller.givenName', 'name', traveller?.givenName],
      ['traveller.dateOfBirth', 'birthDate', traveller?.dateOfBirth],
      ['trip.from', 'place', trip.from],
      ['trip.to', 'place', trip.to],
      ['trip.arrival', 'arrival', trip.arrival],
    ],
    now,
  );

const readMode = (name: string): Mode =>
  isModeName(name) ? Mode[name] : refuse('mode', 'expected full, cryptographic or structure');

const readLanguage = (tag: string): string =>
  /^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(tag)
    ? tag.replaceAll('_', '-').replace(/^\w+/, (language) => language.toLowerCase())
    : refuse('language', 'expected a language tag such as de or de-DE');

const readHash = ({ hash }: BookingRequest): string =>
  hash && /^[\da-f]{64}$/i.test(hash)
    ? hash.toLowerCase()
    : refuse('hash', 'structure mode needs a SHA-256 as 64 hex digits');

export const readTypes = (accept: readonly string[], field: string): string[] =>
  parseAccept(accept) ?? refuse(field, `expected one or more of ${ACCEPT_VALUES.join(', ')}`);

function readCategories(written: string[]): string[] {
  const categories = written.map((category) => category.trim().replace(/^standard$/i, 'Standard'));
  if (categories.includes('')) refuse('categories', 'a category is blank');
  return categories.length ? [...new Set(categories)] : ['Standard'];
}

/** `path` is where the traveller stands in the request, for errors. */
export function readTraveller(traveller: Traveller | null | undefined, path: string): Holder {
  if (!traveller) refuse(path, 'is missing');
  const name = (field: string, written: string): string =>
    toPassportForm(written) ??
    refuse(`${path}.${field}`, "has letters that ICAO 9303 does not transliterate; give the passport's spelling");
  const [family, given] = splitPnrName(traveller.familyName ?? '', traveller.givenName ?? '');
  const [fnt, gnt] = [name('familyName', family), name('givenName', given)];
  if (!/[A-Z]/.test(fnt + gnt)) refuse(path, 'needs a familyName or a givenName');
  return { fnt, gnt, dob: readBirthDate(traveller.dateOfBirth?.trim().toUpperCase() ?? '', `${path}.dateOfBirth`) };
}

/** A time after the date is cut off, not converted: a birthday is the same in every zone. */
function readBirthDate(written: string, field: string): string {
  const date = written.replace(/(?<=^\d{4}-\d\d-\d\d)[T ]\d\d:.*/, '').replace(/(-XX|-00){1,2}$/, '');
  const whole = date + '-01-01'.slice(Math.max(0, date.length - 4));
  if (!date || ([4, 7, 10].includes(date.length) && isDate(whole))) return date;
  return refuse(field, 'expected a date that exists, as YYYY-MM-DD, YYYY-MM or YYYY');
}

export function readJourney(trip: Journey, path: string): JourneyConditions {
  const [to, arrival] = [readPlace(`${path}.to`, trip.to), readTime(`${path}.arrival`, trip.arrival)];
  const from = trip.from ? readPlace(`${path}.from`, trip.from) : to;
  const departure = trip.departure ? readTime(`${path}.departure`, trip.departure) : arrival;
  if (arrival.seconds < departure.seconds) refuse(`${path}.arrival`, 'is before the departure');
  return {
    coa: to.country,
    cod: from.country,
    roa: to.region,
    rod: from.region,
    validationClock: arrival.text,
    validFrom: departure.text,
    validTo: arrival.text,
  };
}

const readPlace = (field: string, place: string) =>
  parsePlace(place) ?? refuse(field, 'expected an ISO 3166 country code, with a region if needed: NL, NL-NH');

/** The text keeps the offset, because the local day decides whether a recovery is valid. */
function readTime(field: string, written: string): { seconds: number; text: string } {
  const [seconds, text] = [parseTime(written.trim()), withOwnOffset(written.trim())];
  if (seconds === undefined || !text)
    refuse(field, 'expected an ISO 8601 time with an offset: 2027-01-29T12:00:00+01:00');
  return seconds >= EARLIEST && seconds < LATEST
    ? { seconds, text }
    : refuse(field, 'expected a year from 2000 to 2199');
}
