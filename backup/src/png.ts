// Writes the PNG itself, because the PNG libraries in this package need Node's zlib and streams.
import { zlibSync } from 'fflate';
import { codeOf } from './certificate-text.js';
import { modulesOf, QUIET_ZONE } from './qr-code.js';

/** At one bit a pixel, a module is one byte wide. */
const PIXELS_A_MODULE = 8;
const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** One bit a pixel, grey, and the default compression, filter and interlacing. */
const BLACK_AND_WHITE = [1, 0, 0, 0, 0];

/**
 * A certificate's QR code as a PNG file. Throws InputError if the text is no certificate.
 *
 * @example
 * await writeFile('anna.png', toPng('HC1:6BF…'));
 */
export function toPng(text: string): Uint8Array<ArrayBuffer> {
  const modules = modulesOf(codeOf(text));
  const side = modules.size + 2 * QUIET_ZONE;
  const pixels = side * PIXELS_A_MODULE;
  const isInside = (index: number) => index >= 0 && index < modules.size;

  // Each line begins with the number of its filter, which is 0.
  const lines = new Uint8Array(pixels * (1 + side));
  for (let y = 0; y < pixels; y++) {
    const row = Math.floor(y / PIXELS_A_MODULE) - QUIET_ZONE;
    for (let x = 0; x < side; x++) {
      const isDark = isInside(row) && isInside(x - QUIET_ZONE) && modules.get(row, x - QUIET_ZONE);
      lines[y * (1 + side) + 1 + x] = isDark ? 0 : 0xff;
    }
  }
  return Uint8Array.from([
    ...SIGNATURE,
    ...chunk('IHDR', [...uint32(pixels), ...uint32(pixels), ...BLACK_AND_WHITE]),
    ...chunk('IDAT', [...zlibSync(lines)]),
    ...chunk('IEND', []),
  ]);
}

const uint32 = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

function chunk(type: string, data: number[]): number[] {
  const body = [...new TextEncoder().encode(type), ...data];
  return [...uint32(data.length), ...body, ...uint32(crc32(body))];
}

function crc32(bytes: number[]): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}
