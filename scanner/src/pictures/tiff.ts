import UTIF from 'utif2';
import { decodeOr, ScanError } from '../errors.js';
import { MAX_PAGES } from '../limits.js';
import { type Grey, toGrey } from './grey.js';
import { checkPixelCount, viewOf } from './headers.js';

const ENTRY_BYTES = 12;
const TAGS = { width: 't256', height: 't257', tileWidth: 't322', tileHeight: 't323', bits: 't258', colours: 't262' };
const COLOURS = { grey: 1, cmyk: 5 };

export async function* tiffPages(bytes: Uint8Array): AsyncIterable<Grey> {
  const { buffer } = bytes.slice();
  const pages = await decodeOr('DAMAGED_PICTURE', () => {
    checkDirectories(bytes);
    return UTIF.decode(buffer);
  });
  if (!pages.length) throw new ScanError('DAMAGED_PICTURE');
  for (const tags of pages) yield await decodeOr('DAMAGED_PICTURE', () => decodePage(buffer, tags));
}

function decodePage(buffer: ArrayBuffer, tags: UTIF.IFD): Grey {
  checkPixelCount(Number(tags[TAGS.width]) * Number(tags[TAGS.height]));
  if (tags[TAGS.tileWidth]) checkPixelCount(Number(tags[TAGS.tileWidth]) * Number(tags[TAGS.tileHeight]));
  // The library keeps a page's pixels with its tags, so it gets a copy that can be freed.
  const page = { ...tags };
  UTIF.decodeImage(buffer, page);
  return toGrey({ data: toRgba(page), width: page.width, height: page.height });
}

/** The library's own conversion needs a window for CMYK, and takes no alpha channel with grey. */
function toRgba(page: UTIF.IFD): Uint8Array {
  const { data } = page;
  const [colours, bits] = [Number(page[TAGS.colours]), String(page[TAGS.bits])];
  const sample = (at: number) => data[at] ?? 0;
  if (colours === COLOURS.cmyk && bits === '8,8,8,8') {
    return data.map((ink, at) => (at % 4 === 3 ? 255 : ((255 - ink) * (255 - sample(at | 3))) / 255));
  }
  if (colours === COLOURS.grey && bits === '8,8') {
    return new Uint8Array(data.length * 2).map((_, at) => sample((at >> 2) * 2 + Number(at % 4 === 3)));
  }
  return UTIF.toRGBA8(page);
}

/** Each page has a directory of tags. The library would follow a circle of them, or any count of values, without end. */
function checkDirectories(bytes: Uint8Array): void {
  const view = viewOf(bytes);
  const isLittleEndian = bytes[0] === 0x49;
  let values = 0;
  for (let at = view.getUint32(4, isLittleEndian), pages = 1; at; pages++) {
    if (pages > MAX_PAGES) throw new ScanError('TOO_MANY_PAGES');
    const end = at + 2 + view.getUint16(at, isLittleEndian) * ENTRY_BYTES;
    for (let entry = at + 2; entry < end; entry += ENTRY_BYTES) values += view.getUint32(entry + 4, isLittleEndian);
    if (values > bytes.length) throw new ScanError('DAMAGED_PICTURE');
    at = view.getUint32(end, isLittleEndian);
  }
}
