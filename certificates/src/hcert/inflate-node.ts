import { inflateSync } from 'node:zlib';

/** Undefined if the bytes are not a whole zlib stream, or inflate past the limit. */
export function inflate(bytes: Uint8Array, limit: number): Uint8Array | undefined {
  try {
    // The default chunk would be 16 KiB of fresh memory for each certificate.
    const { buffer, byteOffset, length } = inflateSync(bytes, { maxOutputLength: limit, chunkSize: 1024 });
    return new Uint8Array(buffer, byteOffset, length);
  } catch {
    return undefined;
  }
}
