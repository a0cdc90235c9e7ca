import { ScanError } from './errors.js';
import { enlarge, toGrey } from './grey.js';
import { MAX_PIXELS } from './limits.js';
import { type Outline, outlineJpeg, outlinePng } from './outline.js';
import { type PictureKind, platform } from './platform.js';
import { isCertificate } from './text.js';
import { scanFile, scanGrey } from './zxing.js';

/** Enlarging is for screenshots and exports. In a large photo it finds nothing new, at great cost. */
const MAX_PIXELS_TO_ENLARGE = 10_000_000;

export async function readPicture(file: Uint8Array, kind: PictureKind): Promise<string[]> {
  const { bytes, pixelCount, mayBeTransparent, overflows } = outlineOf(file, kind);
  if (pixelCount > MAX_PIXELS) throw new ScanError('TOO_MANY_PIXELS');
  if (!pixelCount || (await overflows())) throw new ScanError('DAMAGED_PICTURE');

  const { codes, missedOne } = await scanFile(bytes);
  const isDone = codes.some(isCertificate) && !missedOne;
  const isSmall = pixelCount <= MAX_PIXELS_TO_ENLARGE;
  if (isDone || !(isSmall || mayBeTransparent)) return codes;

  const grey = await platform.decodePicture(bytes, kind).then(toGrey, () => undefined);
  if (!grey && !codes.length) throw new ScanError('DAMAGED_PICTURE');
  if (grey && mayBeTransparent) codes.push(...(await scanGrey(grey)).codes);
  if (grey && isSmall) codes.push(...(await scanGrey(enlarge(grey))).codes);
  return codes;
}

function outlineOf(file: Uint8Array, kind: PictureKind): Outline {
  try {
    return kind === 'png' ? outlinePng(file) : outlineJpeg(file);
  } catch {
    throw new ScanError('DAMAGED_PICTURE');
  }
}
