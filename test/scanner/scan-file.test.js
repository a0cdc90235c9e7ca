import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { crc32, deflateSync } from 'node:zlib';
import t from 'tap';
import { prepareZXingModule, writeBarcode } from 'zxing-wasm/writer';
import { MAX_FILE_BYTES } from '#scanner/limits';
import { readPixels } from '#scanner/pixels';
import { scanFile } from '#scanner/scan-file';
import { InputError } from '#shared/errors';
import {
  blankPng,
  oversizedPng,
  qrJpeg,
  qrPdf,
  qrPixels,
  qrPng,
  sampleCode,
  sideBySide,
  toPng,
} from '../support/pictures.js';
import { savedAs } from '../support/saved-as.js';

const [ONE, TWO] = [sampleCode(1), sampleCode(2)];
const LINK = 'https://example.org/about';
const read = async (file, options) => (await scanFile(Buffer.from(await file), options)).codes;
const insert = (file, at, ...parts) => Buffer.concat([file.subarray(0, at), ...parts, file.subarray(at)]);
const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');

/** A blank picture whose data goes on far beyond its last pixel. */
function overflowingPng() {
  const data = Buffer.concat([Buffer.from('IDAT'), deflateSync(Buffer.alloc(1e7))]);
  const number = (value) => hex(value.toString(16).padStart(8, '0'));
  const png = blankPng();
  return Buffer.concat([png.subarray(0, 33), number(data.length - 4), data, number(crc32(data)), png.subarray(-12)]);
}

t.test('text', async (t) => {
  t.match(ONE, / /, 'the sample has spaces');
  for (const [how, file] of Object.entries(savedAs(`Anna:\n  ${ONE} \n\nBEN\n${TWO}\n${ONE}`))) {
    t.strictSame(await read(file), [ONE, TWO], how);
  }
  t.strictSame(await read(ONE.replaceAll(' ', '\u00a0')), [ONE], 'copied from a web page');
  const wrap = (text, width) => text.match(new RegExp(`.{1,${width}}`, 'g')).join('\r\n');
  t.strictSame(await read(`${wrap(ONE, ONE.indexOf(' ', 40))}\n${wrap(TWO, 76)}\nRegards`), [ONE, TWO], 'wrapped');
  t.strictSame(
    await read('{\n "protocol": "DCCVALIDATION"\n}\n'),
    ['{\n "protocol": "DCCVALIDATION"\n}'],
    'another code',
  );
});

t.test('pictures', async (t) => {
  const grey = (shade, opacity = 255) => [shade, shade, shade, opacity];
  for (const [name, file] of Object.entries({
    plain: qrPng(ONE),
    'grey PNG': toPng(qrPixels(ONE), { colorType: 0 }),
    'without a margin': qrPng(ONE, { margin: 0 }),
    'upside down': qrJpeg(ONE, { degrees: 180 }),
    'turned by 45°': qrJpeg(ONE, { degrees: 45 }),
    inverted: qrPng(ONE, { dark: grey(255), light: grey(0) }),
    'black on transparent': qrPng(ONE, { light: grey(0, 0) }),
    'white on transparent': qrPng(ONE, { dark: grey(255), light: grey(255, 0) }),
    faint: qrPng(ONE, { dark: grey(170), light: grey(200) }),
    'tiny PNG': qrPng(ONE, { scale: 1.5 }),
    'tiny JPEG': qrJpeg(ONE, { scale: 1.6 }),
    'askew in a shadow': qrJpeg(ONE, { degrees: 10, tilt: 0.15, shade: 0.6, noise: 20 }),
    noisy: qrJpeg(ONE, { shade: 0.5, noise: 60 }),
    'in the corner of a large sheet': toPng(sideBySide([qrPixels(ONE, { scale: 3 })], { width: 1500, height: 2000 })),
  })) {
    t.strictSame(await read(file), [ONE], name);
  }
  const several = toPng(sideBySide([qrPixels(LINK), qrPixels(ONE), qrPixels(TWO, { scale: 1.5 })]));
  t.strictSame((await read(several)).sort(), [ONE, TWO, LINK].sort(), 'several, one of them tiny');
});

t.test('pictures as phones and editors save them', async (t) => {
  const jpeg = qrJpeg(ONE, { degrees: 90 });
  const exif = (...parts) => {
    const body = Buffer.concat([Buffer.from('Exif\0\0MM\0*'), ...parts]);
    return insert(jpeg, 2, hex(`ffe1${(body.length + 2).toString(16).padStart(4, '0')}`), body);
  };
  const turned = hex('0001 0112 0003 00000001 00060000 00000000');
  const transparent = qrPixels(ONE, { light: [0, 0, 0, 0] });
  const height = Math.ceil(10.1e6 / transparent.width);
  const sheet = { data: Buffer.alloc(transparent.width * height * 4), width: transparent.width, height };
  sheet.data.set(transparent.data);
  for (const [name, file] of Object.entries({
    'EXIF with an orientation and a thumbnail': exif(hex('00000008'), turned, qrJpeg(LINK, { scale: 2 })),
    'EXIF that begins after a gap': exif(hex('00000010 ffffffffffffffff'), turned),
    'EXIF cut short': exif(hex('00000008 00ff 01')),
    'padding between segments': insert(jpeg, 20, hex('ffff')),
    'a motion photo': Buffer.concat([jpeg, Buffer.from('\0\0\0\x18ftypmp42')]),
    'a line end after a transparent PNG': Buffer.concat([toPng(transparent), Buffer.from('\r\n')]),
    'a large transparent PNG': toPng(sheet, { filterType: 0, deflateLevel: 1 }),
  })) {
    t.strictSame(await read(file), [ONE], name);
  }
});

t.test('PDFs', async (t) => {
  for (const as of ['vectors', 'png', 'jpeg', 'field']) {
    t.strictSame(await read(qrPdf([[{ text: ONE, as, millimetres: 20 }]])), [ONE], `20 mm as ${as}`);
  }
  t.strictSame(await read(qrPdf([[], [ONE], [TWO, ONE]])), [ONE, TWO], 'on later pages, each code once');
  t.strictSame(await read(qrPdf([[LINK, { text: ONE, millimetres: 11 }]])), [LINK, ONE], '11 mm, beside a link');
  t.strictSame(await read(qrPdf([[ONE]], { ownerPassword: 'no copying' })), [ONE], 'locked only against changes');
  t.strictSame(await read(Buffer.concat([Buffer.from('\r\n'), await qrPdf([[ONE]])])), [ONE], 'after a blank line');
  t.strictSame(await read(qrPdf([[{ text: ONE, millimetres: 900 }]], { size: [14_400, 14_400] })), [ONE], '5 m wide');
  t.strictSame(await Promise.all([ONE, TWO].map((text) => read(qrPdf([[], [text]])))), [[ONE], [TWO]], 'two at once');
});

t.test('each kind of bad file has its code', async (t) => {
  const oversizedJpeg = qrJpeg(LINK);
  oversizedJpeg.writeUInt32BE(0x2000_2000, oversizedJpeg.indexOf('ffc0', 0, 'hex') + 5);
  const FILES = {
    NO_CODE: ['', ' \r\n', blankPng(), qrPdf([[]]), qrPdf([[]], { size: [1e9, 3] })],
    DAMAGED_PICTURE: [
      ...[4, 20, 900].flatMap((length) => [qrPng(ONE), qrJpeg(ONE)].map((file) => file.subarray(0, length))),
      insert(qrPng(ONE), 33, oversizedPng().subarray(8, 33)),
      overflowingPng(),
      'GIF89a\x01\0\x01\0',
      '\0\0\0\x18ftypheic',
      'II*\0\b\0\0\0',
    ],
    DAMAGED_CONTAINER: ['PK\x03\x04\x14\0'],
    TOO_MANY_CODES: [Array.from({ length: 1001 }, (_, index) => `HC1:${index}`).join('\n')],
    DAMAGED_PDF: ['%PDF-1.7\n', (await qrPdf([[ONE]])).subarray(0, 2000)],
    LOCKED_PDF: ['1.3', '1.7ext3'].map((pdfVersion) => qrPdf([[ONE]], { userPassword: 'secret', pdfVersion })),
    TOO_LARGE: [ONE.padEnd(MAX_FILE_BYTES + 1)],
    TOO_MANY_PIXELS: [oversizedPng(), oversizedJpeg],
    TOO_MANY_PAGES: [qrPdf([[ONE], ...Array(50).fill([])])],
    UNSUPPORTED_FILE: ['\0\0\0\x18ftypmp42', createHash('sha512').digest()],
  };
  for (const [code, files] of Object.entries(FILES)) {
    const errors = await Promise.all(files.map((file) => read(file).catch((error) => error)));
    t.strictSame(
      errors.map((error) => error instanceof InputError && error.code),
      files.map(() => code),
      code,
    );
  }
  t.strictSame(await read(qrPdf([[ONE]])), [ONE], 'and the readers still work');
});

t.test("a camera's frames", async (t) => {
  t.strictSame(await readPixels(qrPixels(ONE, { degrees: 20, noise: 30 })), [ONE]);
  t.strictSame(await readPixels(sideBySide([], { width: 640, height: 480 })), []);
  t.strictSame(await readPixels(sideBySide([])), [], 'before the first frame');
});

t.test('an Aztec code', async (t) => {
  const wasmBinary = readFileSync(createRequire(import.meta.url).resolve('zxing-wasm/writer/zxing_writer.wasm'));
  prepareZXingModule({ overrides: { wasmBinary } });
  const { image } = await writeBarcode(ONE, { format: 'Aztec', scale: 4 });
  t.strictSame(await read(image.arrayBuffer()), [ONE]);
});
