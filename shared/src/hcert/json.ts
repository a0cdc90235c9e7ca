import type { Cbor } from './cbor.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [member: string]: Json | undefined };

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** What JSON cannot hold becomes null; members without a usable name are left out. */
export function toJson(value: Cbor): Json {
  if (typeof value === 'string') return value;
  if (value instanceof Map) {
    const object: JsonObject = {};
    value.forEach((member, name) => {
      if (typeof name === 'string' && name !== '__proto__') object[name] = toJson(member);
    });
    return object;
  }
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Uint8Array || (typeof value === 'number' && !Number.isFinite(value))) return null;
  return value;
}
