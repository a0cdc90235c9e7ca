import createLibheif, { type Channel, type HeifImage, type Libheif } from 'libheif-js/libheif-wasm/libheif.js';
import { decodeOr, ScanError } from '../errors.js';
import { MAX_PAGES } from '../limits.js';
import { loadWasm, onDemand } from '../wasm.js';
import { type Grey, toGrey } from './grey.js';

const load = onDemand(async () => createLibheif(await loadWasm('libheif-js/libheif-wasm/libheif.wasm', 350)));

/** The library puts a photo together from its tiles, and leaves out thumbnails and depth maps. */
export async function* heicPictures(bytes: Uint8Array): AsyncIterable<Grey> {
  const libheif = await load();
  const file = new libheif.HeifDecoder();
  const images = await decodeOr('DAMAGED_PICTURE', () => file.decode(bytes));
  try {
    if (!images.length) throw new ScanError('DAMAGED_PICTURE');
    if (images.length > MAX_PAGES) throw new ScanError('TOO_MANY_PAGES');
    for (const image of images) yield await decodeOr('DAMAGED_PICTURE', () => decode(libheif, image));
  } finally {
    for (const image of images) image.free();
    libheif.heif_context_free(file.decoder);
  }
}

/** A photo's brightness is stored apart from its colour. Taking that alone saves the 200 MB of a large one in RGBA. */
async function decode(libheif: Libheif, image: HeifImage): Promise<Grey> {
  async function decodeAs(colorspace: unknown, chroma: unknown, read: (channels: Channel[]) => Grey | undefined) {
    const decoded = await libheif.heif_js_decode_image2(image.handle, colorspace, chroma);
    if (!decoded.channels) throw new ScanError('DAMAGED_PICTURE');
    const grey = read(decoded.channels);
    libheif.heif_image_release(decoded.image);
    return grey;
  }
  const brightness = () =>
    decodeAs(libheif.heif_colorspace_undefined, libheif.heif_chroma_undefined, (channels) => {
      const luma = channels.find(({ id }) => id === libheif.heif_channel_Y);
      return luma && fromLuma(luma);
    });
  const colours = () =>
    decodeAs(libheif.heif_colorspace_RGB, libheif.heif_chroma_interleaved_RGBA, ([rgba]) => rgba && fromRgba(rgba));

  const grey = (!image.has_alpha_channel() && (await brightness())) || (await colours());
  if (!grey) throw new ScanError('DAMAGED_PICTURE');
  return grey;
}

/** Rows are padded to `stride` bytes. */
function withoutPadding({ data, width, height, stride }: Channel, bytesPerPixel: number): Uint8Array {
  const rowBytes = width * bytesPerPixel;
  const rows = new Uint8Array(rowBytes * height);
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * stride, y * stride + rowBytes), y * rowBytes);
  return rows;
}

/** Gives nothing for a picture of more than 8 bits, which takes two bytes a pixel. */
function fromLuma(luma: Channel): Grey | undefined {
  const { width, height, stride } = luma;
  return stride < width * 2 ? { shades: withoutPadding(luma, 1), width, height } : undefined;
}

const fromRgba = (rgba: Channel): Grey => toGrey({ ...rgba, data: withoutPadding(rgba, 4) });
