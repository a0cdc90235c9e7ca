// The times in a CBOR or JSON Web Token.
import type { Strictness } from './envelope.js';

/** The range of a `Date`. */
const MAX_SECONDS = 8.64e12;

/** This is the year 2001 in milliseconds. In seconds it is far beyond 9999, which some issuers write for "never". */
const MIN_MILLISECONDS = 1e12;

/** Gives seconds, with their fraction. */
export function readNumericDate(value: unknown, strictness: Strictness): number | undefined {
  if (typeof value !== 'number' || !(Math.abs(value) <= MAX_SECONDS)) return undefined;
  if (value < MIN_MILLISECONDS) return value;
  return strictness === 'lenient' ? value / 1000 : undefined;
}
