/** Four bytes a pixel, like ImageData. */
export interface Pixels {
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
}

/** One byte a pixel. */
export interface Grey {
  shades: Uint8Array;
  width: number;
  height: number;
}

const shadeAt = (data: Pixels['data'], at: number): number =>
  (77 * (data[at] ?? 0) + 150 * (data[at + 1] ?? 0) + 29 * (data[at + 2] ?? 0)) >> 8;

/** What is transparent becomes white, or black if all that is drawn is light. */
export function toGrey({ data, width, height }: Pixels): Grey {
  const backdrop = hasDarkInk(data) ? 255 : 0;
  const shades = new Uint8Array(width * height);
  for (let pixel = 0; pixel < shades.length; pixel++) {
    const opacity = (data[pixel * 4 + 3] ?? 0) / 255;
    shades[pixel] = shadeAt(data, pixel * 4) * opacity + backdrop * (1 - opacity);
  }
  return { shades, width, height };
}

function hasDarkInk(data: Pixels['data']): boolean {
  for (let at = 0; at < data.length; at += 4) if ((data[at + 3] ?? 0) > 127 && shadeAt(data, at) < 160) return true;
  return false;
}

/** Doubles both sides by interpolating, which separates modules that are less than two pixels wide. */
export function enlarge({ shades, width, height }: Grey): Grey {
  const larger = new Uint8Array(shades.length * 4);
  const at = (x: number, y: number) => shades[y * width + x] ?? 0;
  const neighbour = (doubled: number, size: number) =>
    Math.max(0, Math.min(size - 1, (doubled >> 1) + (doubled % 2 ? 1 : -1)));
  for (let row = 0; row < height * 2; row++) {
    const y = row >> 1;
    const nextY = neighbour(row, height);
    for (let column = 0; column < width * 2; column++) {
      const x = column >> 1;
      const nextX = neighbour(column, width);
      larger[row * width * 2 + column] = (9 * at(x, y) + 3 * at(nextX, y) + 3 * at(x, nextY) + at(nextX, nextY)) >> 4;
    }
  }
  return { shades: larger, width: width * 2, height: height * 2 };
}

/** Halves both sides by averaging. */
export function halve({ shades, width, height }: Grey): Grey {
  const [columns, rows] = [width >> 1, height >> 1];
  const smaller = new Uint8Array(columns * rows);
  const pairAt = (at: number) => (shades[at] ?? 0) + (shades[at + 1] ?? 0);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      const at = 2 * (y * width + x);
      smaller[y * columns + x] = (pairAt(at) + pairAt(at + width)) >> 2;
    }
  }
  return { shades: smaller, width: columns, height: rows };
}
