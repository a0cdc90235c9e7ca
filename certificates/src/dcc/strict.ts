// Implementing Decision (EU) 2021/1073, Annex V, for issuers who test their own output. Codes are checked elsewhere.

import type { Json, JsonObject } from '#shared/json';
import { isDate, parseTime } from '#shared/protocol/time';
import { dayNumber, isPartialDate } from '../validity.js';
import { readLeniently } from './lenient.js';
import { type Payload, TestType } from './payload.js';
import { type Fits, hasOneEntry, object, optional, text } from './shape.js';

const SAMPLING_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(Z|[+-]\d\d(:?\d\d)?)$/;

const code = text((value) => value !== '' && value === value.trim());
const label = text((value) => value.trim() !== '' && [...value].length <= 80);
const standardised = text((value) => /^[A-Z<]{1,80}$/.test(value));
const date = text(isDate);
const dose: Fits = (value) => Number.isInteger(value) && Number(value) >= 1;

/** Empty, or a year, month or day from 1900 to 2099. */
const birthDate = text((dob) => dob === '' || (/^(19|20)/.test(dob) && isPartialDate(dob)));

/** 3.2: a name that the holder has is there in both forms, and one that they lack in neither. */
const name = object(
  { fn: optional(label), fnt: optional(standardised), gn: optional(label), gnt: optional(standardised) },
  ({ fn, fnt, gn, gnt }) => !fn === !fnt && !gn === !gnt && Boolean(fn ?? gn),
);

/** 4.2: a laboratory test names its centre and no device; an antigen test names its device and not itself. */
function suitsTestType({ tt, nm, ma, tc }: JsonObject): boolean {
  if (tt === TestType.nucleicAcid) return tc !== undefined && ma === undefined;
  return tt !== TestType.antigen || (ma !== undefined && nm === undefined);
}

/** 4.3: valid from day 11 after the positive test at the earliest, until day 180 at the latest. */
function suitsRecoveryPeriod({ fr, df, du }: JsonObject): boolean {
  const daysTo = (day: unknown) => dayNumber(String(day)) - dayNumber(String(fr));
  return daysTo(df) >= 11 && daysTo(du) <= 180;
}

const common = { tg: code, co: code, is: label, ci: label };
const sc = text((time) => SAMPLING_TIME.test(time) && parseTime(time) !== undefined);

const ENTRIES = {
  v: object({ ...common, vp: code, mp: code, ma: code, dn: dose, sd: dose, dt: date }),
  t: object(
    { ...common, tt: code, tr: code, sc, nm: optional(label), ma: optional(code), tc: optional(label) },
    suitsTestType,
  ),
  r: object({ ...common, fr: date, df: date, du: date }, suitsRecoveryPeriod),
};

const fits = object({ ver: text((ver) => /^\d+\.\d+\.\d+$/.test(ver)), nam: name, dob: birthDate }, (payload) =>
  hasOneEntry(payload, ENTRIES),
);

export const readStrictly = (written: Json): Payload | undefined =>
  fits(written) ? readLeniently(written) : undefined;
