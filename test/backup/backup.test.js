import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { InputError, toPdf, toPng } from 'dcc-validation/backup';
import { readCertificates } from 'dcc-validation/scan';
import { PNG } from 'pngjs';
import t from 'tap';
import { contentOf } from '#backup/pdf/content';
import { modulesOf } from '#backup/qr-code';
import { createIssuer, issue, recovery, testResult, vaccination } from '../support/certificates.js';
import { scratch } from '../support/command.js';
import { asChunks, asDigits, createCardIssuer, icvpPayload, issueCard, issueIcvp } from '../support/formats.js';
import { needsPrintReaders } from '../support/needs.js';

const issuer = await createIssuer();
const named = (gn, fn, fnt = 'SAMPLE') => ({ nam: { gn, fn, fnt } });
const card = issueCard(await createCardIssuer());
const PAGES = {
  'Ζωή Παπαδοπούλου': issue(issuer, testResult({}, named('Ζωή', 'Παπαδοπούλου'))).text,
  'Їва Щербакова': issue(issuer, recovery({}, named('Їва', 'Щербакова'))).text,
  'Đức Łącki-Nguyễn': issueIcvp(issuer, icvpPayload({ n: 'Đức Łącki-Nguyễn'.normalize('NFD') })),
  'Maja Elin Lindqvist-Öhman': asDigits(card),
};
const texts = Object.values(PAGES);
const pdf = await toPdf([...texts, card]);

t.test('a backup reads back as the same texts, and a health card as its QR code has it', async (t) => {
  t.strictSame(await readCertificates(pdf), texts);
  const png = toPng(` ${card}\n`);
  t.strictSame(await readCertificates(png.buffer), [asDigits(card)]);
  t.ok(PNG.sync.read(Buffer.from(png)).width, 'the checksums are right');
});

t.test('other programs read the printed pages', needsPrintReaders, async (t) => {
  const cwd = scratch();
  const output = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  writeFileSync(path.join(cwd, 'backup.pdf'), pdf);
  const pages = output('pdftotext', 'backup.pdf', '-').split('\f');
  output('pdftoppm', '-r', '200', '-gray', '-x', '1000', '-y', '330', '-W', '600', '-H', '600', 'backup.pdf', 'page');
  for (const [index, [name, text]] of Object.entries(PAGES).entries()) {
    t.match(pages[index], name);
    t.equal(output('zbarimg', '--quiet', '--raw', `page-${index + 1}.pgm`), `${text}\n`);
  }
  t.equal(output('pdfimages', '-list', 'backup.pdf').trim().split('\n').length, 2, 'the codes are no pictures');

  const pixels = readFileSync(path.join(cwd, 'page-1.pgm')).subarray(-600 * 600);
  const columns = [...pixels.keys()].filter((at) => pixels[at] < 64).map((at) => at % 600);
  const millimetres = (new Set(columns).size / 200) * 25.4;
  t.ok(millimetres > 50 && millimetres <= 60, `the code is ${millimetres} mm wide`);
});

t.test('a page says what the certificate proves', async (t) => {
  const factsOf = (payload) => Object.fromEntries(contentOf(issue(issuer, payload).text).facts);
  t.hasStrict(factsOf(vaccination({ dn: 3, dt: '2022-01-09' }, { dob: '1988-03' })), {
    'Date of birth': 'March 1988',
    'Name as in a passport': 'LINDQVIST<OEHMAN<<MAJA<ELIN',
    Vaccination: 'COVID-19, dose 3 of 2, 9 January 2022',
    'Issued by': 'Sample authority',
  });
  t.match(factsOf(testResult({ tr: '260373001' })).Test, /: positive$/);
  t.match(Object.fromEntries(contentOf(texts[2]).facts).Vaccination, /^Yellow fever, /);
});

t.test('a name that the font lacks is never printed as boxes', async (t) => {
  t.equal(contentOf(issue(issuer, vaccination({}, named('', '王', 'WANG'))).text).name, 'WANG');
  t.equal(contentOf(issueIcvp(issuer, icvpPayload({ n: 'علي' }))).name, 'The name is in the code only');
});

t.test('a certificate that fails the schema is still backed up', async (t) => {
  const { text } = issue(issuer, { surprise: 1 });
  t.strictSame(await readCertificates(await toPdf([text])), [text]);
});

t.test('the code has level Q, unless the text is too long for it', async (t) => {
  const levelOf = (text) => {
    const modules = modulesOf(text);
    return ['H', 'Q', 'M', 'L'][2 * modules.get(8, 0) + modules.get(8, 1)];
  };
  t.strictSame([texts[0], `shc:/${'56'.repeat(3300)}`].map(levelOf), ['Q', 'L']);
  const { text } = issue(issuer, vaccination({}, { noise: randomBytes(3000) }));
  t.throws(() => toPng(text), /too long for one QR code/);
});

t.test('what could not be restored is refused', async (t) => {
  const many = Array.from({ length: 51 }, () => issue(issuer, vaccination()).text);
  for (const [input, message] of [
    [[], /takes an array/],
    [texts[0], /takes an array/],
    [[7], /expected a certificate's text/],
    [['hello'], /no certificate/],
    [[texts[0].slice(0, 204)], /damaged or cut short/],
    [asChunks(card, 2), /a part of a SMART Health Card/],
    [many, /at most 50/],
  ]) {
    await t.rejects(toPdf(input), { constructor: InputError, message });
  }
});

t.test('readCertificates keeps only certificates, and says when there is none', async (t) => {
  t.strictSame(await readCertificates(Buffer.from(`https://example.com\n${texts[0]}\n${texts[0]}`)), [texts[0]]);
  await t.rejects(readCertificates(Buffer.from('hello')), { name: 'ScanError', code: 'NO_CODE' });
  await t.rejects(readCertificates(texts[0]), InputError);
});
