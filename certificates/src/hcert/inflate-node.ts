import { inflateRawSync, inflateSync } from 'node:zlib';

/** Undefined if the bytes are not a whole stream (zlib, or DEFLATE without a wrapping), or inflate past the limit. */
export function inflate(bytes: Uint8Array, limit: number, wrapping: 'zlib' | 'raw' = 'zlib'): Uint8Array | undefined {
  try {
    // The default chunk would be 16 KiB of fresh memory for each certificate.
    const { buffer, byteOffset, length } = (wrapping === 'raw' ? inflateRawSync : inflateSync)(bytes, {
      maxOutputLength: limit,
      chunkSize: 1024,
    });
    return new Uint8Array(buffer, byteOffset, length);
  } catch {
    return undefined;
  }
}
