// What the lenient and the strict schema are both made of.
import { isObject, type Json, type JsonObject } from '#shared/json';
import { ENTRY_TYPES, type EntryType } from './payload.js';

export type Fits = (value: Json | undefined) => boolean;

export const text =
  (fits: (text: string) => boolean = () => true): Fits =>
  (value) =>
    typeof value === 'string' && fits(value);

export const optional =
  (fits: Fits): Fits =>
  (value) =>
    value === undefined || fits(value);

/** Members that are not named may be anything. `together` is asked only once each member fits. */
export function object(members: Record<string, Fits>, together: (object: JsonObject) => boolean = () => true): Fits {
  const named = Object.entries(members).map(([name, fits]) => ({ name, fits }));
  return (value) => {
    if (!isObject(value)) return false;
    for (const { name, fits } of named) if (!fits(value[name])) return false;
    return together(value);
  };
}

export function hasOneEntry(payload: JsonObject, shapes: Record<EntryType, Fits>): boolean {
  const isPresent = (group: EntryType) => payload[group] !== undefined;
  const type = ENTRY_TYPES.find(isPresent);
  if (!type || type !== ENTRY_TYPES.findLast(isPresent)) return false;
  const entries = payload[type];
  return Array.isArray(entries) && entries.length === 1 && shapes[type](entries[0]);
}
