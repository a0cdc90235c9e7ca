// A photo's brightness is stored apart from its colour, and taking it alone saves the 200 MB of a large one in RGBA.
// That needs libheif's C interface: its JavaScript one reads past the end of a colour plane, and throws on large photos.
import createLibheif, { type Libheif } from '#bundled/libheif';
import { decodeOr, ScanError } from '../errors.js';
import { MAX_PAGES } from '../limits.js';
import { loadWasm, onDemand } from '../wasm.js';
import { type Grey, toGrey } from './grey.js';

const AS_STORED = 99;
const CHANNELS = { brightness: 0, green: 4, alpha: 6 };

const load = onDemand(async () => new Decoder(createLibheif(await loadWasm('page/libheif.wasm', 300))));

/** The library puts a photo together from its tiles, and leaves out thumbnails and depth maps. */
export async function* heicPictures(bytes: Uint8Array): AsyncIterable<Grey> {
  const decoder = await load();
  const { context, ids } = await decodeOr('DAMAGED_PICTURE', () => decoder.open(bytes));
  try {
    if (!ids.length) throw new ScanError('DAMAGED_PICTURE');
    if (ids.length > MAX_PAGES) throw new ScanError('TOO_MANY_PAGES');
    for (const id of ids) yield await decodeOr('DAMAGED_PICTURE', () => decoder.decode(context, id));
  } finally {
    decoder.close(context);
  }
}

class Decoder {
  /** Where the library writes an error, and where its results. */
  private readonly error: number;
  private readonly out: number;

  constructor(private readonly heif: Libheif) {
    this.error = heif._malloc(12);
    this.out = heif._malloc(4 * (MAX_PAGES + 1));
  }

  open(bytes: Uint8Array): { context: number; ids: number[] } {
    const { heif, error, out } = this;
    const context = heif._heif_context_alloc();
    const file = heif._malloc(bytes.length);
    heif.HEAPU8.set(bytes, file);
    heif._heif_context_read_from_memory(error, context, file, bytes.length, 0);
    heif._free(file);
    const count = this.intAt(error)
      ? 0
      : heif._heif_context_get_list_of_top_level_image_IDs(context, out, MAX_PAGES + 1);
    return { context, ids: Array.from({ length: count }, (_, index) => this.intAt(out + 4 * index)) };
  }

  close(context: number): void {
    this.heif._heif_context_free(context);
  }

  decode(context: number, id: number): Grey {
    const { heif, error, out } = this;
    heif._heif_context_get_image_handle(error, context, id, out);
    const handle = this.result();
    heif._heif_decode_image(error, handle, out, AS_STORED, AS_STORED, 0);
    heif._heif_image_handle_release(handle);
    const image = this.result();
    const grey = this.plane(image, CHANNELS.brightness) ?? this.plane(image, CHANNELS.green);
    const alpha = this.plane(image, CHANNELS.alpha);
    heif._heif_image_release(image);
    if (!grey) throw new ScanError('DAMAGED_PICTURE');
    return alpha?.shades.some((opacity) => opacity < 255) ? flatten(grey, alpha) : grey;
  }

  private plane(image: number, channel: number): Grey | undefined {
    const { heif, out } = this;
    if (!heif._heif_image_has_channel(image, channel)) return undefined;
    const [width, height] = [heif._heif_image_get_width(image, channel), heif._heif_image_get_height(image, channel)];
    const extraBits = heif._heif_image_get_bits_per_pixel_range(image, channel) - 8;
    const start = heif._heif_image_get_plane_readonly(image, channel, out);
    const shades = new Uint8Array(width * height);
    const { buffer } = heif.HEAPU8;
    for (let y = 0; y < height; y++) {
      const at = start + y * this.intAt(out);
      const row =
        extraBits > 0
          ? new Uint16Array(buffer, at, width).map((value) => value >> extraBits)
          : new Uint8Array(buffer, at, width);
      shades.set(row, y * width);
    }
    return { shades, width, height };
  }

  private result(): number {
    if (this.intAt(this.error)) throw new ScanError('DAMAGED_PICTURE');
    return this.intAt(this.out);
  }

  private intAt(address: number): number {
    return this.heif.HEAP32[address / 4] ?? 0;
  }
}

function flatten({ shades, width, height }: Grey, alpha: Grey): Grey {
  const data = new Uint8Array(shades.length * 4).map((_, at) => (at % 4 === 3 ? alpha.shades : shades)[at >> 2] ?? 0);
  return toGrey({ data, width, height });
}
