import { prepareZXingModule, type ReaderOptions, readBarcodes } from 'zxing-wasm/reader';
import { ScanError } from './errors.js';
import type { Grey } from './grey.js';
import { onDemand, platform } from './platform.js';

export interface Scan {
  codes: string[];
  /** Something looked like a code but could not be read, so a closer look may pay. */
  missedOne: boolean;
}

const OPTIONS: ReaderOptions = {
  // Certificates are QR codes. Aztec is what the format allowed besides, and what boarding passes use.
  formats: ['QRCode', 'Aztec'],
  textMode: 'Plain',
  returnErrors: true,
  // Halving, again and again, averages a photo's noise away.
  downscaleFactor: 2,
  downscaleThreshold: 200,
};

const load = onDemand(async () => {
  const wasmBinary = await platform.loadWasm('zxing-wasm/reader/zxing_reader.wasm');
  await prepareZXingModule({ overrides: { wasmBinary }, fireImmediately: true });
});

/** Scans a picture file, disregarding its transparency. */
export async function scanFile(bytes: Uint8Array): Promise<Scan> {
  await load();
  const results = await readBarcodes(bytes, OPTIONS);
  if (results.some(({ error }) => error.startsWith('Failed to load image'))) throw new ScanError('DAMAGED_PICTURE');
  return {
    codes: results.filter(({ isValid }) => isValid).map(({ text }) => text.trim()),
    missedOne: results.some(({ isValid, format }) => !isValid && format === 'QRCode'),
  };
}

/** Goes by way of a PGM file, because the library takes pixels only at four times the size. */
export function scanGrey({ shades, width, height }: Grey): Promise<Scan> {
  const header = new TextEncoder().encode(`P5 ${width} ${height} 255\n`);
  const file = new Uint8Array(header.length + shades.length);
  file.set(header);
  file.set(shades, header.length);
  return scanFile(file);
}
