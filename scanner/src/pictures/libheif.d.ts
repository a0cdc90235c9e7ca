// The part of libheif's C interface that we use. Every number but a size, a count or an enum is an address in `HEAPU8`.
// A function that can fail writes its `heif_error` to the first address.
declare module '#bundled/libheif' {
  export interface Libheif {
    HEAPU8: Uint8Array;
    HEAP32: Int32Array;
    _malloc(size: number): number;
    _free(address: number): void;
    _heif_context_alloc(): number;
    _heif_context_free(context: number): void;
    _heif_context_read_from_memory(error: number, context: number, file: number, size: number, options: 0): void;
    _heif_context_get_list_of_top_level_image_IDs(context: number, ids: number, maxCount: number): number;
    _heif_context_get_image_handle(error: number, context: number, id: number, out: number): void;
    _heif_image_handle_release(handle: number): void;
    _heif_decode_image(error: number, handle: number, out: number, colours: number, chroma: number, options: 0): void;
    _heif_image_release(image: number): void;
    _heif_image_has_channel(image: number, channel: number): number;
    _heif_image_get_width(image: number, channel: number): number;
    _heif_image_get_height(image: number, channel: number): number;
    _heif_image_get_bits_per_pixel_range(image: number, channel: number): number;
    _heif_image_get_plane_readonly(image: number, channel: number, outStride: number): number;
  }

  export default function createLibheif(options: object): Libheif;
}
