import { Inflate } from '#bundled/pako';

/** Undefined if the bytes are not a whole stream (zlib, or DEFLATE without a wrapping), or inflate past the limit. */
export function inflate(bytes: Uint8Array, limit: number, wrapping: 'zlib' | 'raw' = 'zlib'): Uint8Array | undefined {
  const output = new Uint8Array(limit);
  let length = 0;
  // Without `windowBits`, pako would take gzip as well.
  const stream = new Inflate({ windowBits: 15, raw: wrapping === 'raw' });
  stream.onData = (chunk) => {
    output.set(chunk, length); // Throws past the limit, which stops the stream.
    length += chunk.length;
  };
  try {
    return stream.push(bytes, true) && stream.ended ? output.subarray(0, length) : undefined;
  } catch {
    return undefined;
  }
}
