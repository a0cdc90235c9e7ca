// The part of libheif-js that we use. Its own declarations leave out the JavaScript classes.
declare module 'libheif-js/libheif-wasm/libheif.js' {
  export interface HeifImage {
    handle: unknown;
    has_alpha_channel(): boolean;
    free(): void;
  }

  export interface Channel {
    id: unknown;
    data: Uint8Array;
    width: number;
    height: number;
    stride: number;
  }

  export interface Libheif {
    HeifDecoder: new () => { decoder: unknown; decode(bytes: Uint8Array): HeifImage[] };
    heif_js_decode_image2(
      handle: unknown,
      colorspace: unknown,
      chroma: unknown,
    ): Promise<{ image: unknown; channels?: Channel[] }>;
    heif_image_release(image: unknown): void;
    heif_context_free(context: unknown): void;
    heif_colorspace_RGB: unknown;
    heif_colorspace_undefined: unknown;
    heif_chroma_interleaved_RGBA: unknown;
    heif_chroma_undefined: unknown;
    heif_channel_Y: unknown;
  }

  export default function createLibheif(options: object): Libheif;
}
