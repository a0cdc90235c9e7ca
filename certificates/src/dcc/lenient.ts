// Genuine certificates often break the schema in small ways, so this reader asks only for what judging needs.

import { isObject, type Json, type JsonObject } from '#shared/json';
import { isDate, parseLooseTime, withoutTime } from '#shared/protocol/time';
import { ENTRY_TYPES, type Payload } from './payload.js';
import { hasOneEntry, object, text } from './shape.js';

const DATE_MEMBERS = new Set(['dob', 'dt', 'fr', 'df', 'du']);
const NAME_MEMBERS = new Set(['fn', 'fnt', 'gn', 'gnt']);
const GROUPS = new Set<string>(ENTRY_TYPES);

const any = text();
const date = text(isDate);
const common = { tg: any, co: any, is: any, ci: any };

const ENTRIES = {
  v: object({ ...common, vp: any, mp: any, ma: any, dn: Number.isInteger, sd: Number.isInteger, dt: date }),
  t: object({ ...common, tt: any, tr: any, sc: text((sc) => parseLooseTime(sc) !== undefined) }),
  r: object({ ...common, fr: date, df: date, du: date }),
};

const fits = object({ ver: any, dob: any, nam: object({}, ({ fnt, gnt }) => any(fnt) || any(gnt)) }, (payload) =>
  hasOneEntry(payload, ENTRIES),
);

export function readLeniently(written: Json): Payload | undefined {
  const payload = isTidy(written) ? written : tidy(written);
  return fits(payload) ? (payload as unknown as Payload) : undefined;
}

/** Most payloads need no tidying, and checking that costs far less than copying them. */
function isTidy(value: Json | undefined): boolean {
  if (typeof value === 'string') return value === value.trim();
  if (typeof value !== 'object') return true;
  if (Array.isArray(value)) return value.every(isTidy);
  for (const name in value) {
    const member = value[name] ?? null;
    const hasTime = typeof member === 'string' && member.length > 10 && DATE_MEMBERS.has(name);
    if (hasTime || (typeof member !== 'string' && saysNothing(name, member)) || !isTidy(member)) return false;
  }
  return value !== null;
}

function tidy(value: Json): Json {
  if (typeof value === 'string') return value.trim();
  if (Array.isArray(value)) return value.filter((item) => item !== null).map(tidy);
  if (!isObject(value)) return value;
  const tidied: JsonObject = {};
  for (const name of Object.keys(value)) {
    const member = tidy(value[name] ?? null);
    if (saysNothing(name, member)) continue;
    tidied[name] = typeof member === 'string' && DATE_MEMBERS.has(name) ? withoutTime(member) : member;
  }
  return tidied;
}

function saysNothing(name: string, member: Json): boolean {
  if (NAME_MEMBERS.has(name)) return typeof member !== 'string';
  return member === null || (GROUPS.has(name) && Array.isArray(member) && member.length === 0);
}
