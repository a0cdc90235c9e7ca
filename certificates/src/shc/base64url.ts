// RFC 4648, section 5, without padding. `atob` takes another alphabet, passes over white space, and gives text.
import { asciiBytes, digitsOf } from '../bytes.js';

const DIGITS = digitsOf('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_', -1);

/** Undefined for an empty text too. */
export function decodeBase64url(text = ''): Uint8Array | undefined {
  const bytes = asciiBytes(text);
  if (!bytes?.length || bytes.length % 4 === 1) return undefined;
  let written = 0;
  for (let at = 0, bits = 0, count = 0; at < bytes.length; at++) {
    const digit = DIGITS[bytes[at] as number] as number;
    if (digit < 0) return undefined;
    bits = (bits << 6) | digit;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes[written++] = bits >> count;
  }
  return bytes.subarray(0, written);
}
