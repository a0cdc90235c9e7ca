import { GifReader } from 'omggif';
import { decodeOr, ScanError } from '../errors.js';
import { MAX_PAGES } from '../limits.js';
import { type Grey, toGrey } from './grey.js';
import { checkPixelCount } from './headers.js';

/** The first frames, each drawn over those before it. A browser's own decoder would give only the first. */
export async function* gifFrames(bytes: Uint8Array): AsyncIterable<Grey> {
  const gif = await decodeOr('DAMAGED_PICTURE', () => new GifReader(bytes));
  const { width, height } = gif;
  checkPixelCount(width * height);
  if (!gif.numFrames()) throw new ScanError('DAMAGED_PICTURE');
  const data = new Uint8Array(width * height * 4);
  for (let index = 0; index < Math.min(gif.numFrames(), MAX_PAGES); index++) {
    const frame = gif.frameInfo(index);
    checkPixelCount(frame.width * frame.height);
    await decodeOr('DAMAGED_PICTURE', () => gif.decodeAndBlitFrameRGBA(index, data));
    yield toGrey({ data, width, height });
  }
}
