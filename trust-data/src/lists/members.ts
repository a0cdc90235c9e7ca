// Helpers for reading JSON that may not have the expected shape.
import { InputError } from '#shared/errors';
import { isObject } from '#shared/json';
import { parseJson } from '#shared/parse-json';

export function jsonOrUndefined(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** Anything but an object has no members. */
export const membersOf = (value: unknown): Record<string, unknown> => (isObject(value) ? value : {});

export function arrayOf(value: unknown, name: string): unknown[] {
  if (!Array.isArray(value)) throw new InputError(`${name} is not an array`);
  return value;
}

export function pairsOf(value: unknown, name: string): [string, unknown][] {
  if (!isObject(value)) throw new InputError(`${name} is not an object`);
  return Object.entries(value);
}

/** Takes either alphabet. `Buffer.from` alone would skip what is not base64. */
export function bytesOf(value: unknown, name: string): Buffer {
  if (typeof value !== 'string' || !/^[\w+/\s-]+(=\s*){0,2}$/.test(value)) {
    throw new InputError(`${name} is missing or not base64`);
  }
  return Buffer.from(value, 'base64');
}
