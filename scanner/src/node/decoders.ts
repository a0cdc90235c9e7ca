// Decoders for the pictures that browsers decode themselves, so that these libraries stay out of the page.
import { createRequire } from 'node:module';
import type { Pixels } from '../pictures/grey.js';
import type { CommonKind } from '../pictures/headers.js';
import { loadWasm, onDemand } from '../wasm.js';

type Decode = (bytes: Uint8Array) => Promise<Pixels | null>;

const WASM_MEGABYTES = 400;

const require = createRequire(import.meta.url);
const toBuffer = ({ buffer, byteOffset, length }: Uint8Array) => Buffer.from(buffer, byteOffset, length);

const LOADERS: Record<CommonKind, () => Promise<Decode>> = {
  png: async () => async (bytes) => require('pngjs').PNG.sync.read(toBuffer(bytes)),
  jpeg: async () => async (bytes) => require('jpeg-js').decode(bytes),
  async bmp() {
    const { decode } = await import('bmp-ts');
    return async (bytes) => {
      const { data, width, height } = decode(toBuffer(bytes), { toRGBA: true });
      // A picture without an alpha channel comes with zeros in its place.
      if (data.every((value, at) => at % 4 !== 3 || !value)) for (let at = 3; at < data.length; at += 4) data[at] = 255;
      return { data, width, height };
    };
  },
  webp: onDemand(async () => {
    const { init, default: decode } = await import('#bundled/@jsquash/webp/decode.js');
    await init(await loadWasm('bundled/webp_dec.wasm', WASM_MEGABYTES));
    return (bytes) => decode(bytes.slice().buffer);
  }),
  avif: onDemand(async () => {
    const { init, default: decode } = await import('#bundled/@jsquash/avif/decode.js');
    await init(await loadWasm('bundled/avif_dec.wasm', WASM_MEGABYTES));
    return (bytes) => decode(bytes.slice().buffer);
  }),
};

/** Gives nothing for a damaged picture. Node has no HEIC decoder of its own. */
export async function decodePicture(bytes: Uint8Array, kind: CommonKind | 'heic'): Promise<Pixels | undefined> {
  if (kind === 'heic') return undefined;
  const decode = await LOADERS[kind]();
  return (await decode(bytes).catch(() => undefined)) ?? undefined;
}
