// The body of `POST /bookings`, and what it asks to have checked.

import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { findWarnings, type Warning } from '#certificates/names/booking-warnings';
import { splitPnrName, toPassportForm } from '#certificates/names/passport-form';
import { ACCEPT_VALUES, DEFAULT_ACCEPT, parseAccept } from '#shared/protocol/accept';
import { type Conditions, isModeName, Mode, nullable } from '#shared/protocol/conditions';
import { parsePlace } from '#shared/protocol/countries';
import { Problem } from '#shared/protocol/problem';
import { isDate, parseTime, withOwnOffset } from '#shared/protocol/time';
import { isWebUrl } from '#shared/server/config';

const [EARLIEST, LATEST] = [Date.UTC(2000, 0) / 1000, Date.UTC(2200, 0) / 1000];

const text = (maxLength: number, description: string) => nullable(Type.String({ maxLength }), description);
const list = (description: string) =>
  nullable(Type.Array(Type.String({ minLength: 1, maxLength: 64 }), { maxItems: 10 }), description);
/** A misspelt `categories` would otherwise switch a venue's rules off in silence. */
const closed = <T extends TProperties>(members: T) => Type.Object(members, { additionalProperties: false });

export const BookingRequest = closed({
  traveller: nullable(
    closed({
      familyName: text(120, 'In Latin, Cyrillic or Greek letters'),
      givenName: text(120, 'At least one of the names is needed'),
      dateOfBirth: text(40, 'YYYY-MM-DD, YYYY-MM or YYYY'),
    }),
    'Needed except in structure mode',
  ),
  trip: closed({
    from: text(40, 'Default: to'),
    to: Type.String({ maxLength: 40, description: 'A country, or a country and region: NL, NL-NH' }),
    departure: text(40, 'Default: arrival'),
    arrival: Type.String({ maxLength: 40, description: 'ISO 8601 with an offset' }),
  }),
  accept: list(`Of ${ACCEPT_VALUES.join(', ')}. Default: ${DEFAULT_ACCEPT.join(', ')}`),
  categories: list("They select the provider's own rules. Default: Standard"),
  language: text(35, 'Of the reasons and the check-in page. Default: en'),
  mode: text(40, 'full (default), cryptographic or structure'),
  hash: text(64, 'In structure mode: the hex SHA-256 of the HC1 text'),
  label: text(100, 'Shown to the traveller'),
  returnUrl: text(2000, 'Where the check-in page leads back to'),
});
export type BookingRequest = Static<typeof BookingRequest>;

export interface Order {
  mode: Mode;
  conditions: Conditions;
  label?: string;
  returnUrl?: string;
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

function refuse(field: string, why: string): never {
  throw new InvalidField(field, why);
}

export function toOrder(request: BookingRequest): Order {
  const mode = readMode(request.mode?.trim().toLowerCase() || 'full');
  const returnUrl = request.returnUrl?.trim() || undefined;
  if (returnUrl && !isWebUrl(returnUrl)) refuse('returnUrl', 'expected an http or https URL');
  const conditions: Conditions = {
    lang: readLanguage(request.language?.trim() || 'en'),
    ...(mode === Mode.structure ? { fnt: '', gnt: '', dob: '', hash: readHash(request) } : readTraveller(request)),
    ...readTrip(request),
    type: readTypes(request.accept ?? DEFAULT_ACCEPT),
    category: readCategories(request.categories ?? []),
  };
  return { mode, conditions, label: request.label?.trim() || undefined, returnUrl };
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

const readTypes = (accept: readonly string[]): string[] =>
  parseAccept(accept) ?? refuse('accept', `expected one or more of ${ACCEPT_VALUES.join(', ')}`);

function readCategories(written: string[]): string[] {
  const categories = written.map((category) => category.trim().replace(/^standard$/i, 'Standard'));
  if (categories.includes('')) refuse('categories', 'a category is blank');
  return categories.length ? [...new Set(categories)] : ['Standard'];
}

function readTraveller({ traveller }: BookingRequest): Pick<Conditions, 'fnt' | 'gnt' | 'dob'> {
  if (!traveller) refuse('traveller', 'is missing');
  const name = (field: string, written: string): string =>
    toPassportForm(written) ??
    refuse(`traveller.${field}`, "has letters that ICAO 9303 does not transliterate; give the passport's spelling");
  const [family, given] = splitPnrName(traveller.familyName ?? '', traveller.givenName ?? '');
  const [fnt, gnt] = [name('familyName', family), name('givenName', given)];
  if (!fnt && !gnt) refuse('traveller', 'needs a familyName or a givenName');
  return { fnt, gnt, dob: readBirthDate(traveller.dateOfBirth?.trim().toUpperCase() ?? '') };
}

/** A time after the date is cut off, not converted: a birthday is the same in every zone. */
function readBirthDate(written: string): string {
  const date = written.replace(/(?<=^\d{4}-\d\d-\d\d)[T ]\d\d:.*/, '').replace(/(-XX|-00){1,2}$/, '');
  const whole = date + '-01-01'.slice(Math.max(0, date.length - 4));
  if (!date || ([4, 7, 10].includes(date.length) && isDate(whole))) return date;
  return refuse('traveller.dateOfBirth', 'expected a date that exists, as YYYY-MM-DD, YYYY-MM or YYYY');
}

function readTrip({ trip }: BookingRequest) {
  const [to, arrival] = [readPlace('trip.to', trip.to), readTime('trip.arrival', trip.arrival)];
  const from = trip.from ? readPlace('trip.from', trip.from) : to;
  const departure = trip.departure ? readTime('trip.departure', trip.departure) : arrival;
  if (arrival.seconds < departure.seconds) refuse('trip.arrival', 'is before the departure');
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
