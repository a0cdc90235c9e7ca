// What can be known of a picture before any memory is spent on its pixels. Reading past a file's end throws.

export interface Outline {
  /** The file without what follows the picture. */
  bytes: Uint8Array;
  pixelCount: number;
  mayBeTransparent: boolean;
  /** Whether it unpacks to more than its pixels can fill. Decoders unpack it all regardless. */
  overflows(): Promise<boolean>;
}

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Markers C0 to CF start a frame, except for three that hold tables. */
const startsFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** Steps over EXIF data unread: editors leave it in all sorts of states, and a code reads any way up. */
export function outlineJpeg(bytes: Uint8Array): Outline {
  const view = viewOf(bytes);
  for (let at = 2; ; ) {
    const marker = view.getUint8(at + 1);
    const isPadding = view.getUint8(at) !== 0xff || marker === 0xff;
    if (!isPadding && startsFrame(marker)) {
      const pixelCount = view.getUint16(at + 5) * view.getUint16(at + 7);
      return { bytes, pixelCount, mayBeTransparent: false, overflows: async () => false };
    }
    at += isPadding ? 1 : 2 + view.getUint16(at + 2);
  }
}

/** Four channels of 16 bits and a filter byte, which a row of one pixel has to itself. */
const MAX_BYTES_PER_PIXEL = 9;
const HAS_ALPHA = 4;

export function outlinePng(bytes: Uint8Array): Outline {
  const view = viewOf(bytes);
  const pixelCount = view.getUint32(16) * view.getUint32(20);
  let mayBeTransparent = (view.getUint8(25) & HAS_ALPHA) !== 0;
  const packed: Uint8Array<ArrayBuffer>[] = [];
  let at = 8;
  for (let type = ''; type !== 'IEND'; ) {
    const length = view.getUint32(at);
    type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    // Some decoders go by the last header.
    if ((type === 'IHDR') !== (at === 8)) throw new Error('the header is out of place');
    if (type === 'IDAT') packed.push(bytes.subarray(at + 8, at + 8 + length) as Uint8Array<ArrayBuffer>);
    if (type === 'tRNS') mayBeTransparent = true;
    at += length + 12;
  }
  const overflows = () => inflatesPast(new Blob(packed), pixelCount * MAX_BYTES_PER_PIXEL);
  return { bytes: bytes.subarray(0, at), pixelCount, mayBeTransparent, overflows };
}

async function inflatesPast(packed: Blob, limit: number): Promise<boolean> {
  const reader = packed.stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  for (let size = 0; size <= limit; ) {
    // Damage is left to the decoder, which forgives some.
    const part = await reader.read().catch(() => undefined);
    if (!part?.value) return false;
    size += part.value.length;
  }
  await reader.cancel().catch(() => {});
  return true;
}
