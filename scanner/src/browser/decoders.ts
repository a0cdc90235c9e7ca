import type { Pixels } from '../pictures/grey.js';

/** The largest canvas that Safari on an iPhone allows. A larger picture is scaled down to it. */
const MAX_CANVAS_PIXELS = 4096 * 4096;

/** Uses the browser's own decoders. Gives nothing for a damaged picture, or for a kind that this browser lacks. */
export async function decodePicture(bytes: Uint8Array): Promise<Pixels | undefined> {
  const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)])).catch(() => undefined);
  if (!bitmap) return undefined;
  const scale = Math.min(1, Math.sqrt(MAX_CANVAS_PIXELS / (bitmap.width * bitmap.height)));
  const [width, height] = [Math.floor(bitmap.width * scale) || 1, Math.floor(bitmap.height * scale) || 1];
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context?.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  return context?.getImageData(0, 0, width, height);
}
