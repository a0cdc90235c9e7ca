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

const DIGITS = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));

export function decodeBase45(text: string): Uint8Array | undefined {
  if (text.length % 3 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor((text.length * 2) / 3));
  for (let at = 0, written = 0; at < text.length; at += 3) {
    const digits = Math.min(3, text.length - at);
    let value = 0;
    for (let place = digits - 1; place >= 0; place--) {
      const digit = DIGITS[text.charCodeAt(at + place)] ?? -1;
      if (digit < 0) return undefined;
      value = value * 45 + digit;
    }
    if (value > (digits === 3 ? 0xffff : 0xff)) return undefined;
    if (digits === 3) bytes[written++] = value >> 8;
    bytes[written++] = value & 0xff;
  }
  return bytes;
}
