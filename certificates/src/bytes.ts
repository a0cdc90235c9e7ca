const POOL_BYTES = 16 * 1024;

const utf8 = new TextEncoder();

let pool = new ArrayBuffer(0);
let used = 0;

/** New, zeroed bytes. They are cut from a larger buffer, since making a buffer costs more than decoding into it. */
export function allocate(length: number): Uint8Array {
  if (length > POOL_BYTES / 4) return new Uint8Array(length);
  if (used + length > pool.byteLength) [pool, used] = [new ArrayBuffer(POOL_BYTES), 0];
  used += length;
  return new Uint8Array(pool, used - length, length);
}

/** Undefined unless the text is ASCII. Bytes are faster to index than text, and a decoder can overwrite them as it goes. */
export function asciiBytes(text: string): Uint8Array | undefined {
  const bytes = allocate(text.length);
  return utf8.encodeInto(text, bytes).read === text.length ? bytes : undefined;
}

/** Each ASCII character's place in an alphabet. One that is not there gets `invalid`. */
export function digitsOf(alphabet: string, invalid: number): Int32Array {
  const digits = new Int32Array(128).fill(invalid);
  for (const [digit, character] of [...alphabet].entries()) digits[character.charCodeAt(0)] = digit;
  return digits;
}

export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
