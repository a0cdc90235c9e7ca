import { zipSync } from 'fflate';
import t from 'tap';
import { scanFile } from '#scanner/scan-file';
import { blankPng, qrPdf, qrPng, sampleCode } from '../support/pictures.js';
import { savedAs } from '../support/saved-as.js';

const [ONE, TWO] = [sampleCode(1), sampleCode(2)];
const scan = (file, options) => scanFile(Buffer.from(file), options).catch(({ code }) => code);
const found = (...codes) => ({ codes, unread: 0 });

const part = (type, encoding, body) => `Content-Type: ${type}\nContent-Transfer-Encoding: ${encoding}\n\n${body}\n`;
const attached = (file) =>
  part('application/octet-stream', 'base64', file.toString('base64').replace(/.{76}/g, '$&\n'));
const mail = (boundary, ...parts) =>
  `Subject: Yours\nContent-Type: multipart/mixed; boundary=${boundary}\n\n${parts.map((each) => `--${boundary}\n${each}`).join('')}--${boundary}--\n`;

t.test('wallet passes', async (t) => {
  const pass = (message) =>
    zipSync({ 'pass.json': Buffer.from(JSON.stringify({ barcodes: [{ message }] })), 'icon.png': blankPng() });
  t.strictSame(await scan(pass(ONE)), found(ONE));
  t.strictSame(await scan(zipSync({ 'anna.pkpass': pass(ONE), 'ben.pkpass': pass(TWO) })), found(ONE, TWO), 'a bundle');
});

t.test('mail', async (t) => {
  const quotedPrintable = part('text/plain', 'quoted-printable', ONE.replace(/.{70}/g, '$&=\n').replaceAll(' ', '=20'));
  const forwarded = part('message/rfc822', '7bit', mail('inner', attached(qrPng(TWO)), attached(blankPng())));
  const message = mail('outer', quotedPrintable, forwarded);
  for (const [how, file] of Object.entries({ ...savedAs(message), 'from a mailbox': `From anna\n${message}` })) {
    t.strictSame(await scan(file), found(ONE, TWO), how);
  }
});

t.test('an attachment that cannot be opened', async (t) => {
  const locked = attached(await qrPdf([[TWO]], { userPassword: 'secret' }));
  const both = mail('b', attached(qrPng(ONE)), locked);
  t.strictSame(await scan(both, { password: 'secret' }), found(ONE, TWO));
  t.strictSame(await scan(both), { codes: [ONE], unread: 1 }, 'is said beside a certificate');
  t.equal(await scan(mail('b', part('text/plain', '7bit', 'Hello'), locked)), 'LOCKED_PDF', 'or else is the error');
});

t.test('limits hold across all that is enclosed', async (t) => {
  let nested = Buffer.from(ONE);
  for (let depth = 0; depth <= 200; depth++) nested = zipSync({ inner: nested }, { level: 0 });
  t.equal(await scan(nested), 'TOO_MANY_FILES');
  const claimsTooMuch = Buffer.from(zipSync({ 'pass.json': Buffer.alloc(100_000) }, { level: 0 }));
  claimsTooMuch.writeUInt32LE(61 * 2 ** 20, claimsTooMuch.indexOf('PK\x01\x02') + 24);
  t.equal(await scan(claimsTooMuch), 'TOO_LARGE');
});
