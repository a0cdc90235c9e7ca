import { zipSync } from 'fflate';
import t from 'tap';
import { joinChunks } from '#certificates/shc/carriers';
import { scanFile } from '#scanner/scan-file';
import { readText } from '#scanner/text/read-text';
import { asChunks, asDigits, createCardIssuer, issueCard, patient } from '../support/formats.js';
import { qrPdf, qrPng, sampleCode } from '../support/pictures.js';
import { savedAs } from '../support/saved-as.js';

const clinic = await createCardIssuer();
const [card, childsCard] = [issueCard(clinic), issueCard(clinic, { patients: [patient({ birthDate: '2019-01-01' })] })];
const digits = asDigits(card);
const read = (text) => joinChunks(readText(Buffer.from(text)));
const wrap = (text, lineStart = '') => text.replace(/.{1,71}/g, `${lineStart}$&\r\n`);

t.test('a card is found in what surrounds it', async (t) => {
  for (const code of [card, digits]) {
    for (const [name, text] of Object.entries({
      'a sentence': `Mine starts with shc:/ and is ${code}. Thank you`,
      'a link': `https://wallet.example/?card=${encodeURIComponent(code)}&lang=en`,
      'JSON with escapes': JSON.stringify({ code }).replaceAll('/', '\\/'),
      CSV: `code;year\n${code};2026`,
      'above a number': `${code}\n2026\n`,
      'a wrapped mail': `Hello\r\n\r\n${wrap(code)}Anna\r\n`,
      'a quoted mail': wrap(code, '> > '),
    })) {
      t.strictSame(read(text), [code], name);
    }
  }
});

t.test("a card's file gives each card, however it was saved", async (t) => {
  const file = JSON.stringify({ verifiableCredential: [card, childsCard] }, null, 2);
  for (const [name, bytes] of Object.entries(savedAs(file))) t.strictSame(read(bytes), [card, childsCard], name);
  t.strictSame(read(`${card}\n${childsCard}\n${sampleCode(1)}`), [sampleCode(1), card, childsCard]);
});

t.test('chunks are joined in any order, and left as they are if one is missing', async (t) => {
  const chunks = asChunks(card, 11);
  t.strictSame(read(chunks.toReversed().join('\n')), [digits]);
  t.strictSame(
    read(
      asChunks(card, 2)
        .map((chunk) => wrap(chunk))
        .join(''),
    ),
    [digits],
  );
  t.strictSame(read([...asChunks(card, 2), ...asChunks(childsCard, 2).toReversed()].join(' ')), [
    digits,
    asDigits(childsCard),
  ]);
  t.strictSame(read(chunks.slice(1).join('\n')), chunks.slice(1));
  t.strictSame(read('shc:/3/2/5676\nshc:/1/2/5676'), ['shc:/3/2/5676', 'shc:/1/2/5676']);
});

t.test('chunks are joined across the pages and the enclosed files of one file', async (t) => {
  const [first, second] = asChunks(card, 2);
  for (const bytes of [
    await qrPdf([[second], [first]]),
    zipSync({ 'a.png': qrPng(second), 'b.txt': Buffer.from(first) }),
  ]) {
    t.strictSame(await scanFile(bytes), { codes: [digits], unread: 0 });
  }
});

t.test('a flood of cards is refused', async (t) => {
  for (const code of ['shc:/1/2/56 ', `${card.slice(0, 130)} `])
    t.throws(() => read(code.repeat(5000)), { code: 'TOO_MANY_CODES' });
});
