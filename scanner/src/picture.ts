import { JPG } from 'image-size/types/jpg';
import { PNG } from 'image-size/types/png';
import { ScanError } from './errors.js';
import { enlarge, toGrey } from './grey.js';
import { MAX_PIXELS } from './limits.js';
import { type PictureKind, platform } from './platform.js';
import { isCertificate } from './text.js';
import { scanFile, scanGrey } from './zxing.js';

const HEADERS = { png: PNG, jpeg: JPG };
/** A second look is for screenshots and exports. In a large photo it finds nothing new, at great cost. */
const MAX_PIXELS_FOR_SECOND_LOOK = 10_000_000;

export async function readPicture(bytes: Uint8Array, kind: PictureKind): Promise<string[]> {
  const pixelCount = countPixels(bytes, kind);
  if (pixelCount > MAX_PIXELS) throw new ScanError('TOO_MANY_PIXELS');
  const { codes, missedOne } = await scanFile(bytes);
  const isDone = codes.some(isCertificate) && !missedOne;
  if (isDone || pixelCount > MAX_PIXELS_FOR_SECOND_LOOK) return codes;

  const pixels = await platform.decodePicture(bytes, kind).catch(() => undefined);
  if (!pixels && !codes.length) throw new ScanError('DAMAGED_PICTURE');
  if (!pixels) return codes;
  const grey = toGrey(pixels);
  return [...codes, ...(await scanGrey(grey)).codes, ...(await scanGrey(enlarge(grey))).codes];
}

/** From the header alone. */
function countPixels(bytes: Uint8Array, kind: PictureKind): number {
  try {
    // A copy, because the library reads past the end of a view.
    const { width, height } = HEADERS[kind].calculate(new Uint8Array(bytes));
    if (HEADERS[kind].validate(bytes) && width && height) return width * height;
  } catch {
    // The header is cut short.
  }
  throw new ScanError('DAMAGED_PICTURE');
}
