import type { Json, JsonObject } from '#shared/json';
import type { Cbor } from './cbor.js';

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
