// Pictures and PDFs of QR codes, as travellers have them.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { deflateSync } from 'node:zlib';
import jpeg from 'jpeg-js';
import PDFDocument from 'pdfkit';
import { PNG } from 'pngjs';
import QRCode from 'qrcode';
import { encodeBase45 } from '#certificates/hcert/base45';

const BLACK = [0, 0, 0, 255];
const WHITE = [255, 255, 255, 255];
/** Each pixel is sampled at these distances from its middle, across and down. */
const OFFSETS = [-0.33, 0, 0.33];

/** Text that has a certificate's look, length and checksum, and is the same in every run. */
export const sampleCode = (seed) =>
  `HC1:${encodeBase45(deflateSync(createHash('shake256', { outputLength: 349 }).update(`${seed}`).digest()))}`;

const modulesOf = (text) => QRCode.create(text, { errorCorrectionLevel: 'Q' }).modules;

/**
 * The pixels of one code, in the middle of a square. `scale` is pixels a module, and need not be whole;
 * `tilt` narrows one side, as when a camera is held askew; `shade` darkens one side; `noise` is seeded.
 */
export function qrPixels(text, options = {}) {
  const { scale = 4, degrees = 0, margin = 4, dark = BLACK, light = WHITE, tilt = 0, shade = 0, noise = 0 } = options;
  const modules = modulesOf(text);
  const [sin, cos] = [Math.sin, Math.cos].map((f) => f((degrees * Math.PI) / 180));
  const width = Math.round((modules.size * (Math.abs(sin) + Math.abs(cos) + tilt) + 2 * margin) * scale);
  const isDark = (x, y) => {
    const depth = scale * (1 + (tilt * x) / width);
    const column = Math.floor((x * cos + y * sin) / depth + modules.size / 2);
    const row = Math.floor((y * cos - x * sin) / depth + modules.size / 2);
    return Math.min(row, column) >= 0 && Math.max(row, column) < modules.size && modules.get(row, column);
  };

  const data = new Uint8ClampedArray(width * width * 4);
  for (let pixel = 0, seed = 1; pixel < width * width; pixel++) {
    const [x, y] = [(pixel % width) + 0.5 - width / 2, Math.floor(pixel / width) + 0.5 - width / 2];
    let darkSamples = 0;
    for (const dx of OFFSETS) for (const dy of OFFSETS) if (isDark(x + dx, y + dy)) darkSamples++;
    const ink = darkSamples / OFFSETS.length ** 2;
    seed = (seed * 48271) % 2147483647;
    for (let channel = 0; channel < 4; channel++) {
      const value = dark[channel] * ink + light[channel] * (1 - ink);
      const lit = value * (1 - shade * (x / width + 0.5)) + noise * (seed / 2 ** 30 - 1);
      data[pixel * 4 + channel] = channel === 3 ? value : lit;
    }
  }
  return { data, width, height: width };
}

/** On a white sheet of at least `width` by `height`. */
export function sideBySide(pictures, { width = 0, height = 0 } = {}) {
  const sheet = {
    width: Math.max(
      width,
      pictures.reduce((sum, picture) => sum + picture.width, 0),
    ),
    height: Math.max(height, ...pictures.map((picture) => picture.height)),
  };
  const data = new Uint8ClampedArray(sheet.width * sheet.height * 4).fill(255);
  let left = 0;
  for (const picture of pictures) {
    for (let y = 0; y < picture.height; y++) {
      data.set(picture.data.subarray(y * picture.width * 4, (y + 1) * picture.width * 4), (y * sheet.width + left) * 4);
    }
    left += picture.width;
  }
  return { ...sheet, data };
}

export const toPng = ({ data, width, height }, options) =>
  PNG.sync.write({ data: Buffer.from(data), width, height }, options);
const toJpeg = (pixels, quality = 80) => jpeg.encode(pixels, quality).data;

export const qrPng = (text, options) => toPng(qrPixels(text, options));
export const qrJpeg = (text, options) => toJpeg(qrPixels(text, options));
export const blankPng = () => toPng(sideBySide([], { width: 200, height: 200 }));

/** Paints over the middle of a code, which leaves it in sight but past repair. */
export function smudged({ data, width, height }) {
  const [from, to] = [Math.round(width * 0.2), Math.round(width * 0.8)];
  for (let y = from; y < to; y++) data.fill(255, (y * width + from) * 4, (y * width + to) * 4);
  return { data, width, height };
}

/** Has ImageMagick write a picture in another format. */
export const convert = (picture, format, ...options) =>
  execFileSync('convert', ['-', ...options, `${format}:-`], { input: picture });

export const toHeic = (picture) => convert(picture, 'heic');

/** A small file whose header claims 100 megapixels. */
export function oversizedPng() {
  const png = blankPng();
  png.writeUInt32BE(10_000, 16);
  png.writeUInt32BE(10_000, 20);
  return png;
}

/**
 * `pages` lists each page's codes: a text, or `{ text, as: 'vectors' | 'png' | 'jpeg' | 'field', millimetres }`.
 * `options` are pdfkit's, such as `size` and `userPassword`.
 */
export function qrPdf(pages, options) {
  const document = new PDFDocument({ size: 'A4', autoFirstPage: false, ...options });
  for (const codes of pages) {
    document.addPage().text('EU Digital COVID Certificate', 40, 30);
    let top = 70.3;
    for (const code of codes) {
      const { text, as = 'vectors', millimetres = 50 } = typeof code === 'string' ? { text: code } : code;
      const width = (millimetres / 25.4) * 72;
      if (as === 'vectors') drawModules(document, modulesOf(text), 60.7, top, width);
      else if (as === 'field') addField(document, qrPng(text), top, width);
      else document.image((as === 'png' ? qrPng : qrJpeg)(text, { margin: 0 }), 60.7, top, { width });
      top += width + 30;
    }
  }
  document.end();
  return buffer(document);
}

/** Each module is filled by itself, as many issuers do, which leaves hairlines between them when rendered. */
function drawModules(document, modules, left, top, width) {
  const step = width / modules.size;
  for (let row = 0; row < modules.size; row++) {
    for (let column = 0; column < modules.size; column++) {
      if (modules.get(row, column)) document.rect(left + column * step, top + row * step, step, step).fill('black');
    }
  }
}

/** A form's button with the picture as its face, which is how a template takes an image. */
function addField(document, png, top, width) {
  const image = document.openImage(png);
  image.embed(document);
  const face = document.ref({ Subtype: 'Form', BBox: [0, 0, 1, 1], Resources: { XObject: { Code: image.obj } } });
  face.end('/Code Do');
  // pdfkit's own form fields take no face.
  document.annotate(60, top, width, width, {
    Subtype: 'Widget',
    FT: 'Btn',
    Ff: 2 ** 16,
    T: new String('code'),
    AP: { N: face },
  });
  document.initForm();
  const { data: form } = document._root.data.AcroForm;
  Object.assign(form, { Fields: [document.page.annotations.at(-1)], NeedAppearances: false });
}
