import { decodePicture } from '#scanner-runtime/decoders';
import { decodeOr, ScanError } from '../errors.js';
import { joinScans, type Scan } from '../messages.js';
import { scanDarkPage } from './dark-page.js';
import { enlarge, type Grey, halve, toGrey } from './grey.js';
import {
  bmpPixelCount,
  type CommonKind,
  checkPixelCount,
  heifPixelCount,
  type PictureKind,
  readJpegHeader,
  readPngHeader,
  webpPixelCount,
} from './headers.js';
import { webpFrames } from './webp-frames.js';
import { type Detection, detectInFile, detectInGrey, isComplete, toScan } from './zxing.js';

/** Enlarging is for screenshots and exports. In a large photo it finds nothing new, at great cost. */
const MAX_PIXELS_TO_ENLARGE = 10_000_000;
/** An A4 scan at 600 dpi is within this. Beside a larger picture's decoder, the code reader would run out of memory. */
const MAX_PIXELS_AT_FULL_SIZE = 36_000_000;
/** A PNG that is decoded a second time takes about 16 bytes a pixel. */
const MAX_TRANSPARENT_PIXELS = 20_000_000;

export async function readPicture(bytes: Uint8Array, kind: PictureKind): Promise<Scan> {
  if (kind === 'png' || kind === 'jpeg') return readPngOrJpeg(bytes, kind);
  const scans: Scan[] = [];
  for await (const page of pagesOf(bytes, kind)) {
    const grey = page.shades.length > MAX_PIXELS_AT_FULL_SIZE ? halve(page) : page;
    scans.push(await lookCloser(grey, await detectInGrey(grey)));
  }
  const scan = joinScans(scans);
  // An animation may show one code in many frames, and half drawn in some.
  return kind === 'gif' || kind === 'webp'
    ? { ...scan, unread: Math.min(...scans.map(unreadOfFrame), scan.unread) }
    : scan;
}

const unreadOfFrame = ({ codes, unread }: Scan): number => (codes.length ? unread : Number.POSITIVE_INFINITY);

/** The code reader decodes these two kinds itself, and faster, so pixels are needed only if it misses something. */
async function readPngOrJpeg(file: Uint8Array, kind: 'png' | 'jpeg'): Promise<Scan> {
  const readHeader = kind === 'png' ? readPngHeader : readJpegHeader;
  const { bytes, mayBeTransparent, ...size } = await decodeOr('DAMAGED_PICTURE', () => readHeader(file));
  const pixelCount = size.width * size.height;
  checkPixelCount(pixelCount);

  const detections = await detectInFile(bytes, size);
  const maxPixels = mayBeTransparent ? MAX_TRANSPARENT_PIXELS : MAX_PIXELS_TO_ENLARGE;
  if (isComplete(detections) || pixelCount > maxPixels) return toScan(detections);

  const grey = await decodeToGrey(bytes, kind);
  if (!grey) return detections.length ? toScan(detections) : damaged();
  if (mayBeTransparent) detections.push(...(await detectInGrey(grey)));
  return lookCloser(grey, detections);
}

async function lookCloser(grey: Grey, detections: Detection[]): Promise<Scan> {
  if (isComplete(detections)) return toScan(detections);
  const isSmall = grey.shades.length <= MAX_PIXELS_TO_ENLARGE;
  const enlarged = isSmall ? await detectInGrey(enlarge(grey)) : [];
  return toScan([...detections, ...enlarged, ...(await scanDarkPage(grey))]);
}

/** Each page, frame or picture of a file, one at a time. */
async function* pagesOf(bytes: Uint8Array, kind: Exclude<PictureKind, 'png' | 'jpeg'>): AsyncIterable<Grey> {
  if (kind === 'gif') return yield* (await import('./gif.js')).gifFrames(bytes);
  if (kind === 'tiff') return yield* (await import('./tiff.js')).tiffPages(bytes);

  const countPixels = { bmp: bmpPixelCount, webp: webpPixelCount, avif: heifPixelCount, heic: heifPixelCount }[kind];
  for (const still of kind === 'webp' ? webpFrames(bytes) : [bytes]) {
    checkPixelCount(await decodeOr('DAMAGED_PICTURE', () => countPixels(still)));
    const grey = await decodeToGrey(still, kind);
    if (!grey && kind === 'heic') yield* (await import('./heic.js')).heicPictures(still);
    else yield grey ?? damaged();
  }
}

async function decodeToGrey(bytes: Uint8Array, kind: CommonKind | 'heic'): Promise<Grey | undefined> {
  const pixels = await decodePicture(bytes, kind);
  return pixels && toGrey(pixels);
}

function damaged(): never {
  throw new ScanError('DAMAGED_PICTURE');
}
