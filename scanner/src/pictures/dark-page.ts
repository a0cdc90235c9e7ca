// A code needs a light margin. In dark mode, some apps show it without one, and its edges merge into the page.
import type { Grey } from './grey.js';
import { type Box, type Detection, detectInGrey } from './zxing.js';

/** Light pixels count as joined when their cells touch. Small cells keep a caption apart; large ones bridge more. */
const CELL_SIZES = [3, 9];
const MIN_SIDE = 60;
const MAX_SQUARES = 8;
const MARGIN = 16;
const LIGHT = 128;

/** A code's light modules hang together from edge to edge. So this finds light squares, and gives each a margin. */
export async function scanDarkPage(grey: Grey): Promise<Detection[]> {
  const boxes = CELL_SIZES.flatMap((cellSize) => lightAreas(grey, cellSize)).filter((box) => mayBeCode(box, grey));
  const squares = [...new Map(boxes.map((box) => [JSON.stringify(box), box])).values()];
  const detections: Detection[] = [];
  for (const box of squares.sort((a, b) => widthOf(b) - widthOf(a)).slice(0, MAX_SQUARES)) {
    const inSquare = await detectInGrey(withMargin(grey, box));
    const { width, height } = grey;
    const place = {
      left: box.left / width,
      right: box.right / width,
      top: box.top / height,
      bottom: box.bottom / height,
    };
    detections.push(...inSquare.map(({ text }) => ({ text, place })));
  }
  return detections;
}

const widthOf = ({ left, right }: Box): number => right - left;
const heightOf = ({ top, bottom }: Box): number => bottom - top;

function mayBeCode(box: Box, page: Grey): boolean {
  const [width, height] = [widthOf(box), heightOf(box)];
  return Math.abs(width - height) < width / 10 && (width < page.width || height < page.height);
}

/** The bounds of each connected light area that is wide enough for a code. */
function lightAreas(grey: Grey, cellSize: number): Box[] {
  // A border of dark cells saves checking for the edges.
  const columns = Math.ceil(grey.width / cellSize) + 2;
  const isLight = new Uint8Array(columns * (Math.ceil(grey.height / cellSize) + 2));
  for (let y = 0; y < grey.height; y++) {
    const row = (Math.floor(y / cellSize) + 1) * columns + 1;
    for (let x = 0; x < grey.width; x++) {
      if ((grey.shades[y * grey.width + x] ?? 0) >= LIGHT) isLight[row + Math.floor(x / cellSize)] = 1;
    }
  }

  const neighbours = [-columns - 1, -columns, -columns + 1, -1, 1, columns - 1, columns, columns + 1];
  const pending = new Int32Array(isLight.length);
  const areas: Box[] = [];
  for (let start = isLight.indexOf(1); start >= 0; start = isLight.indexOf(1, start)) {
    const box = { left: grey.width, top: grey.height, right: 0, bottom: 0 };
    isLight[start] = 0;
    pending[0] = start;
    for (let count = 1; count > 0; ) {
      const cell = pending[--count] ?? 0;
      const x = ((cell % columns) - 1) * cellSize;
      const y = (Math.floor(cell / columns) - 1) * cellSize;
      box.left = Math.min(box.left, x);
      box.top = Math.min(box.top, y);
      box.right = Math.max(box.right, Math.min(x + cellSize, grey.width));
      box.bottom = Math.max(box.bottom, Math.min(y + cellSize, grey.height));
      for (const step of neighbours) {
        if (!isLight[cell + step]) continue;
        isLight[cell + step] = 0;
        pending[count++] = cell + step;
      }
    }
    if (widthOf(box) >= MIN_SIDE) areas.push(shrinkToLight(grey, box));
  }
  return areas;
}

/** Cells reach a little past the code, and a dark rim would thicken its outer modules. */
function shrinkToLight({ shades, width }: Grey, box: Box): Box {
  const hasLight = (first: number, step: number, count: number) => {
    for (let index = 0; index < count; index++) if ((shades[first + index * step] ?? 0) >= LIGHT) return true;
    return false;
  };
  let { left, top, right, bottom } = box;
  while (!hasLight(top * width + left, 1, right - left)) top++;
  while (!hasLight((bottom - 1) * width + left, 1, right - left)) bottom--;
  while (!hasLight(top * width + left, width, bottom - top)) left++;
  while (!hasLight(top * width + right - 1, width, bottom - top)) right--;
  return { left, top, right, bottom };
}

function withMargin(page: Grey, box: Box): Grey {
  const margin = Math.max(MARGIN, widthOf(box) >> 4);
  const [width, height] = [widthOf(box) + 2 * margin, heightOf(box) + 2 * margin];
  const shades = new Uint8Array(width * height).fill(255);
  for (let y = box.top; y < box.bottom; y++) {
    const row = page.shades.subarray(y * page.width + box.left, y * page.width + box.right);
    shades.set(row, (y - box.top + margin) * width + margin);
  }
  return { shades, width, height };
}
