// What can be known of a picture before any memory is spent on its pixels. Reading past a file's end throws.
import { ScanError } from '../errors.js';
import { MAX_PIXELS } from '../limits.js';

/** The kinds that every browser decodes. */
export type CommonKind = 'png' | 'jpeg' | 'bmp' | 'webp' | 'avif';
export type PictureKind = CommonKind | 'gif' | 'heic' | 'tiff';

/** AVIF comes before HEIC, because both may name the general brand `mif1`. */
const SIGNATURES: [PictureKind, RegExp][] = [
  ['png', /^\x89PNG/],
  ['jpeg', /^\xff\xd8\xff/],
  ['gif', /^GIF8[79]a/],
  ['bmp', /^BM.{13}\0\0\0/s],
  ['webp', /^RIFF.{4}WEBP/s],
  ['tiff', /^(II\*\0|MM\0\*)/],
  ['avif', /^.{4}ftyp(.{4}){0,8}avi[fs]/s],
  ['heic', /^.{4}ftyp(.{4}){0,8}(hei[cxms]|hev[cx]|mif1)/s],
];

/** `head` is the start of a file, one character a byte. */
export const pictureKindOf = (head: string): PictureKind | undefined =>
  SIGNATURES.find(([, signature]) => signature.test(head))?.[0];

export function checkPixelCount(pixelCount: number): void {
  if (pixelCount > MAX_PIXELS) throw new ScanError('TOO_MANY_PIXELS');
  if (!(pixelCount > 0)) throw new ScanError('DAMAGED_PICTURE');
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The four letters that name a chunk of a file. */
export const chunkTypeAt = (bytes: Uint8Array, at: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + 4));

export interface Header {
  /** The file without what follows the picture. */
  bytes: Uint8Array;
  width: number;
  height: number;
  mayBeTransparent: boolean;
}

/** Markers C0 to CF start a frame, except for three that hold tables. */
const startsFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** Steps over EXIF data unread: editors leave it in all sorts of states, and a code reads any way up. */
export function readJpegHeader(bytes: Uint8Array): Header {
  const view = viewOf(bytes);
  for (let at = 2; ; ) {
    const marker = view.getUint8(at + 1);
    const isPadding = view.getUint8(at) !== 0xff || marker === 0xff;
    if (!isPadding && startsFrame(marker)) {
      return { bytes, width: view.getUint16(at + 7), height: view.getUint16(at + 5), mayBeTransparent: false };
    }
    at += isPadding ? 1 : 2 + view.getUint16(at + 2);
  }
}

const HAS_ALPHA = 4;

export function readPngHeader(bytes: Uint8Array): Header {
  const view = viewOf(bytes);
  let mayBeTransparent = (view.getUint8(25) & HAS_ALPHA) !== 0;
  let at = 8;
  for (let type = ''; type !== 'IEND'; at += view.getUint32(at) + 12) {
    type = chunkTypeAt(bytes, at + 4);
    // Some decoders go by the last header.
    if ((type === 'IHDR') !== (at === 8)) throw new Error('the header is out of place');
    if (type === 'tRNS') mayBeTransparent = true;
  }
  return { bytes: bytes.subarray(0, at), width: view.getUint32(16), height: view.getUint32(20), mayBeTransparent };
}

export function bmpPixelCount(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const hasOldHeader = view.getUint32(14, true) === 12;
  if (hasOldHeader) return view.getUint16(18, true) * view.getUint16(20, true);
  return Math.abs(view.getInt32(18, true) * view.getInt32(22, true));
}

export function webpPixelCount(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const bitsAt = (at: number, skip: number, count: number) => (view.getUint32(at, true) >>> skip) % 2 ** count;
  const type = chunkTypeAt(bytes, 12);
  if (type === 'VP8X') return (bitsAt(24, 0, 24) + 1) * (bitsAt(26, 8, 24) + 1);
  if (type === 'VP8L') return (bitsAt(21, 0, 14) + 1) * (bitsAt(21, 14, 14) + 1);
  return bitsAt(26, 0, 14) * bitsAt(26, 16, 14);
}

/** HEIC and AVIF state the size of each picture, tile and thumbnail in a box `ispe`, of 20 bytes. This is the largest. */
export function heifPixelCount(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let largest = 0;
  for (let at = 0; at + 20 <= bytes.length; at++) {
    if (view.getUint32(at) !== 20 || chunkTypeAt(bytes, at + 4) !== 'ispe') continue;
    largest = Math.max(largest, view.getUint32(at + 12) * view.getUint32(at + 16));
  }
  return largest;
}
