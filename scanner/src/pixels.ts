import { type Pixels, toGrey } from './pictures/grey.js';
import { checkPixelCount } from './pictures/headers.js';
import { detectInGrey, toScan } from './pictures/zxing.js';
import { certificatesInCode } from './text/read-text.js';

/** The text of every code in a camera's frame. Most frames have none, which is no error. */
export async function readPixels(image: Pixels): Promise<string[]> {
  if (!image.width || !image.height) return [];
  checkPixelCount(image.width * image.height);
  return toScan(await detectInGrey(toGrey(image))).codes.flatMap(certificatesInCode);
}
