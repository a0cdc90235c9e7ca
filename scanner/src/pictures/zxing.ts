import { prepareZXingModule, type ReaderOptions, type ReadResult, readBarcodes } from '#bundled/zxing-wasm/reader';
import { decodeOr, ScanError } from '../errors.js';
import type { Scan } from '../messages.js';
import { isCertificate } from '../text/prefix.js';
import { certificatesInCode } from '../text/read-text.js';
import { loadWasm, onDemand } from '../wasm.js';
import type { Grey } from './grey.js';

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Detection {
  /** Absent if the code was seen but could not be read. */
  text?: string;
  /** In fractions of the picture's sides, so that looks at different scales can be compared. */
  place: Box;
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
  const overrides = await loadWasm('page/zxing_reader.wasm', 400);
  await prepareZXingModule({ overrides, fireImmediately: true });
});

/** Looks at a picture file of this size, disregarding its transparency. */
export async function detectInFile(bytes: Uint8Array, size: Pick<Grey, 'width' | 'height'>): Promise<Detection[]> {
  await load();
  const results = await decodeOr('DAMAGED_PICTURE', () => readBarcodes(bytes, OPTIONS));
  if (results.some(({ error }) => error.startsWith('Failed to load image'))) throw new ScanError('DAMAGED_PICTURE');
  return results
    .filter(({ isValid, format }) => isValid || format === 'QRCode')
    .map(({ isValid, text, position }) => ({
      text: isValid ? text.trim() : undefined,
      place: placeOf(position, size),
    }));
}

/** Goes by way of a PGM file, because the library takes pixels only at four times the size. */
export function detectInGrey(grey: Grey): Promise<Detection[]> {
  const header = new TextEncoder().encode(`P5 ${grey.width} ${grey.height} 255\n`);
  const file = new Uint8Array(header.length + grey.shades.length);
  file.set(header);
  file.set(grey.shades, header.length);
  return detectInFile(file, grey);
}

function placeOf(position: ReadResult['position'], { width, height }: Pick<Grey, 'width' | 'height'>): Box {
  const corners = [position.topLeft, position.topRight, position.bottomLeft, position.bottomRight];
  const [xs, ys] = [corners.map(({ x }) => x / width), corners.map(({ y }) => y / height)];
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

/** Sums up all looks at one picture. A code is unread only if no look has read anything in its place. */
export function toScan(detections: Detection[]): Scan {
  const counted = detections.filter(({ text }) => text !== undefined);
  const codes = [...new Set(counted.flatMap(({ text }) => text ?? []))];
  let unread = 0;
  for (const missed of detections) {
    if (counted.some(({ place }) => missed.text !== undefined || overlap(place, missed.place))) continue;
    counted.push(missed);
    unread++;
  }
  return { codes, unread };
}

/** By a quarter of the smaller one at least, for the bounds of two codes that lie askew may touch. */
function overlap(a: Box, b: Box): boolean {
  const areaOf = ({ left, right, top, bottom }: Box) => Math.max(0, right - left) * Math.max(0, bottom - top);
  const shared = areaOf({
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    top: Math.max(a.top, b.top),
    bottom: Math.min(a.bottom, b.bottom),
  });
  return shared >= Math.min(areaOf(a), areaOf(b)) / 4;
}

export const hasCertificate = (detections: Detection[]): boolean =>
  toScan(detections).codes.flatMap(certificatesInCode).some(isCertificate);

/** Whether a closer look would be of no use. */
export const isComplete = (detections: Detection[]): boolean =>
  hasCertificate(detections) && !toScan(detections).unread;
