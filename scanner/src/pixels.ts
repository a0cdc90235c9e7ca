import { ScanError } from './errors.js';
import { type Pixels, toGrey } from './grey.js';
import { MAX_PIXELS } from './limits.js';
import { scanGrey } from './zxing.js';

/** The text of every code in a camera's frame. Most frames have none, which is no error. */
export async function readPixels(image: Pixels): Promise<string[]> {
  if (!image.width || !image.height) return [];
  if (image.width * image.height > MAX_PIXELS) throw new ScanError('TOO_MANY_PIXELS');
  return [...new Set((await scanGrey(toGrey(image))).codes)];
}
