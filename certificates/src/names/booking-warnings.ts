// Values that can be checked against, but are probably a slip. The booking API and `verify` warn of the same ones.
import { iso31662 } from 'iso-3166/2.js';
import { parsePlace } from '#shared/protocol/countries';
import { DAY_SECONDS, parseTime } from '#shared/protocol/time';
import { isGarbled } from './garbled.js';

const MAX_AGE_SECONDS = 120 * 365.25 * DAY_SECONDS;
/** A venue books with the present time, and its clock may be a little behind. */
const RECENT_SECONDS = 300;

const REGIONS = new Set(iso31662.map(({ code }) => code));

/** `detail` never quotes a name or a birth date. */
export interface Warning {
  field: string;
  detail: string;
}

const CHECKS = { name: checkName, birthDate: checkBirthDate, place: checkPlace, arrival: checkArrival };

/** A field's name as its caller knows it, the kind of value that it holds, and the value as it was written. */
export type WrittenField = [field: string, kind: keyof typeof CHECKS, value: string | null | undefined];

/** `now` is in seconds. */
export function findWarnings(fields: WrittenField[], now: number): Warning[] {
  return fields.flatMap(([field, kind, value]) => {
    const detail = value && CHECKS[kind](value.trim(), now);
    return detail ? [{ field, detail }] : [];
  });
}

function checkName(name: string): string | undefined {
  if (!isGarbled(name)) return undefined;
  return 'has garbled letters, probably from a wrong character encoding, so a genuine certificate may not match it';
}

function checkBirthDate(written: string, now: number): string | undefined {
  const [, year, month = '01', day = '01'] = /^(\d{4})(?:-(?!00)(\d\d)(?:-(?!00)(\d\d))?)?/.exec(written) ?? [];
  const born = Date.parse(`${year}-${month}-${day}`) / 1000;
  // It is already tomorrow in some time zones.
  if (born > now + DAY_SECONDS) return 'is in the future';
  if (born < now - MAX_AGE_SECONDS) return 'is more than 120 years ago';
  if (!/^.{10}[T ](?!00:00)/i.test(written)) return undefined;
  return 'has a time other than midnight, so a time zone may have shifted it by a day; give the date alone';
}

function checkPlace(written: string): string | undefined {
  const place = parsePlace(written);
  if (!place?.region || REGIONS.has(`${place.country}-${place.region}`)) return undefined;
  return `${place.region} is no ISO 3166-2 region of ${place.country}, so a region's rules may be missed`;
}

function checkArrival(written: string, now: number): string | undefined {
  if ((parseTime(written) ?? now) >= now - RECENT_SECONDS) return undefined;
  return 'is in the past, so a certificate that has expired since then will pass';
}
