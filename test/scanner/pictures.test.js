import t from 'tap';
import { scanFile } from '#scanner/scan-file';
import { needsEncoders } from '../support/needs.js';
import { convert, qrPdf, qrPixels, qrPng, sampleCode, sideBySide, smudged, toPng } from '../support/pictures.js';

const [ONE, TWO] = [sampleCode(1), sampleCode(2)];
const FOUND = { codes: [ONE], unread: 0 };

t.test('every format, as an encoder writes it', needsEncoders, async (t) => {
  const png = qrPng(ONE, { scale: 3 });
  const afterBlank = ['(', '+clone', '-evaluate', 'set', '100%', ')', '+swap'];
  const transparent = ['-transparent', 'white', '-background', 'black', '-alpha', 'background'];
  for (const [format, ...options] of [
    ['heic', '-alpha', 'off', '-extent', '2000x1500'],
    ['avif'],
    ['webp', ...transparent],
    ['webp', ...afterBlank],
    ['gif', ...afterBlank],
    ['bmp3', '-type', 'TrueColor'],
    ['bmp', ...transparent],
    ['tiff', ...afterBlank, '-compress', 'LZW'],
    ['tiff', '-monochrome', '-compress', 'Group4'],
    ['tiff', '-alpha', 'off', '-colorspace', 'CMYK'],
    ['tiff', ...transparent],
  ]) {
    t.strictSame(await scanFile(convert(png, format, ...options)), FOUND, [format, ...options].join(' '));
  }
});

t.test('too many pixels are refused by the header', needsEncoders, async (t) => {
  for (const [format, enlarge] of Object.entries({
    gif: (file) => file.fill(0x7f, 6, 10),
    bmp: (file) => file.fill(0x7f, 18, 20).fill(0x7f, 22, 24),
    webp: (file) => file.fill(0x3f, 26, 30),
    heic: (file) => file.writeUInt32BE(9e6, file.indexOf('ispe') + 8) && file,
  })) {
    const file = enlarge(convert(qrPng('small'), format, '-alpha', 'off'));
    await t.rejects(scanFile(file), { code: 'TOO_MANY_PIXELS' }, format);
  }
});

t.test('a code without a margin on a black page, under a white bar', async (t) => {
  const code = qrPixels(ONE, { margin: 0 });
  const [width, height] = [600, 700];
  const data = new Uint8ClampedArray(width * height * 4).map((_, at) => (at % 4 === 3 || at < width * 160 ? 255 : 0));
  for (let y = 0; y < code.height; y++) {
    data.set(code.data.subarray(y * code.width * 4, (y + 1) * code.width * 4), ((y + 101) * width + 50) * 4);
  }
  t.strictSame(await scanFile(toPng({ data, width, height })), FOUND);
});

t.test('a QR code that holds a link with the certificate', async (t) => {
  t.strictSame(await scanFile(qrPng(`https://wallet.example/#${encodeURIComponent(ONE)}`)), FOUND);
});

t.test('a code that is seen but cannot be read', async (t) => {
  const unreadable = smudged(qrPixels(TWO));
  t.strictSame(await scanFile(toPng(sideBySide([qrPixels(ONE), unreadable]))), { codes: [ONE], unread: 1 });
  await t.rejects(scanFile(toPng(unreadable)), { code: 'NO_CODE', message: /too blurred or damaged/ });
  const family = [1, 2, 3, 4].map((seed) => qrPixels(sampleCode(seed), { scale: 3 }));
  t.equal((await scanFile(toPng(sideBySide(family)))).unread, 0, 'the corners of neighbours are not taken for one');
});

t.test('passwords', async (t) => {
  const locked = await qrPdf([[ONE]], { userPassword: 'Grüße', pdfVersion: '1.7ext3' });
  t.strictSame(await scanFile(locked, { password: 'Grüße' }), FOUND);
  await t.rejects(scanFile(locked, { password: 'wrong' }), { code: 'LOCKED_PDF', message: /does not open it/ });
  const readOnly = await qrPdf([[ONE]], { ownerPassword: 'no copying' });
  t.strictSame(await scanFile(readOnly, { password: 'for another file' }), FOUND);
});
