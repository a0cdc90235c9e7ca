// RFC 9285.
import { asciiBytes, digitsOf } from '../bytes.js';

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:';

export function encodeBase45(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 2) {
    const group = bytes.subarray(at, at + 2);
    let value = group.reduce((sum, byte) => sum * 256 + byte, 0);
    for (let digit = 0; digit <= group.length; digit++) {
      text += ALPHABET[value % 45];
      value = Math.floor(value / 45);
    }
  }
  return text;
}

/** Any other character makes its group negative, whatever stands beside it. */
const DIGITS = digitsOf(ALPHABET, -(45 ** 3));

export function decodeBase45(text: string): Uint8Array | undefined {
  const { length } = text;
  const bytes = asciiBytes(text);
  if (!bytes || length % 3 === 1) return undefined;
  const digitAt = (at: number) => DIGITS[bytes[at] as number] as number;
  let written = 0;
  for (let at = 0; at < length; at += 3) {
    const isPair = at + 2 < length;
    const value = digitAt(at) + 45 * digitAt(at + 1) + (isPair ? 45 * 45 * digitAt(at + 2) : 0);
    if (value < 0 || value > (isPair ? 0xffff : 0xff)) return undefined;
    if (isPair) bytes[written++] = value >> 8;
    bytes[written++] = value;
  }
  return bytes.subarray(0, written);
}
