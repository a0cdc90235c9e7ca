// RFC 9285.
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

/** A character outside the alphabet gets this value, which makes its whole group negative and so refused. */
const INVALID = -(45 ** 3);
const DIGITS = new Int32Array(128).fill(INVALID);
for (const [digit, character] of [...ALPHABET].entries()) DIGITS[character.charCodeAt(0)] = digit;

const digitAt = (text: string, at: number): number => DIGITS[text.charCodeAt(at)] ?? INVALID;

export function decodeBase45(text: string): Uint8Array | undefined {
  if (text.length % 3 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor((text.length * 2) / 3));
  for (let at = 0, written = 0; at < text.length; at += 3) {
    const isPair = at + 2 < text.length;
    const value = digitAt(text, at) + 45 * digitAt(text, at + 1) + (isPair ? 45 * 45 * digitAt(text, at + 2) : 0);
    if (value < 0 || value > (isPair ? 0xffff : 0xff)) return undefined;
    if (isPair) bytes[written++] = value >> 8;
    bytes[written++] = value & 0xff;
  }
  return bytes;
}
