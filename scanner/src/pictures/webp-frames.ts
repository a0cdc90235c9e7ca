import { MAX_PAGES } from '../limits.js';
import { chunkTypeAt, viewOf } from './headers.js';

const FILE_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
/** A frame's chunk gives its place, size and duration before its picture. */
const FRAME_HEADER_BYTES = 16;

/** The first frames of an animated WebP, each as a still file, for the decoders take no other. A still file is itself. */
export function webpFrames(bytes: Uint8Array): Uint8Array[] {
  const frames = chunksOf(bytes.subarray(FILE_HEADER_BYTES), 'ANMF').flatMap((frame) =>
    chunksOf(frame.subarray(CHUNK_HEADER_BYTES + FRAME_HEADER_BYTES), 'VP8'),
  );
  if (!frames.length) return [bytes];
  return frames.slice(0, MAX_PAGES).map((picture) => {
    const still = new Uint8Array(FILE_HEADER_BYTES + picture.length);
    still.set(bytes.subarray(0, FILE_HEADER_BYTES));
    still.set(picture, FILE_HEADER_BYTES);
    viewOf(still).setUint32(4, still.length - CHUNK_HEADER_BYTES, true);
    return still;
  });
}

function chunksOf(bytes: Uint8Array, type: string): Uint8Array[] {
  const view = viewOf(bytes);
  const chunks: Uint8Array[] = [];
  for (let at = 0; at + CHUNK_HEADER_BYTES <= bytes.length && chunks.length < MAX_PAGES; ) {
    const size = view.getUint32(at + 4, true);
    const end = at + CHUNK_HEADER_BYTES + size + (size % 2);
    if (chunkTypeAt(bytes, at).startsWith(type)) chunks.push(bytes.subarray(at, end));
    at = end;
  }
  return chunks;
}
