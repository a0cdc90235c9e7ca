import t from 'tap';
import { readText } from '#scanner/text/read-text';
import { sampleCode } from '../support/pictures.js';

const [ONE, TWO] = [sampleCode(1), sampleCode(2)];
const read = (text) => readText(Buffer.from(text));

/** Breaks lines as mail programs do: at a space, which is dropped, or else at the width. */
function wrap(text, width, lineStart = '') {
  const lines = text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'g'));
  return lines.map((line) => lineStart + line.trimEnd()).join('\r\n');
}

t.test('a certificate is found in what surrounds it', async (t) => {
  const link = `https://wallet.example/add#${encodeURIComponent(ONE)}`;
  for (const [name, text] of Object.entries({
    quotes: `"${ONE}"`,
    "a scanner's prefix": `QR-Code:${ONE}\n`,
    'a symbology identifier': `]Q1${ONE}`,
    'a sentence in capitals': `MY CODE IS ${ONE}. THANK YOU`,
    'a letter that speaks of the prefix': `It starts with HC1: and is long.\n\n${ONE}`,
    'a link': link,
    'a wrapped link': wrap(`<${link}>`, 61),
    'a query': `https://wallet.example/?${new URLSearchParams({ code: ONE, lang: 'en' })}`,
    JSON: JSON.stringify({ codes: [{ text: ONE }] }, null, 2),
    'JSON with escapes': JSON.stringify([ONE]).replaceAll('/', '\\/').replaceAll('+', '\\u002B'),
    'JSON with a caption': JSON.stringify({ altText: `${ONE.slice(0, 60)}...`, message: ONE }),
    CSV: `code;name\n${ONE};ANNA`,
    HTML: `<p>${wrap(ONE, 70).replaceAll('\r\n', '<br>').replaceAll(' ', '&nbsp;').replaceAll('/', '&#x2F;')}</p>`,
  })) {
    t.strictSame(read(text), [ONE], name);
  }
  t.strictSame(read(`Anna,${ONE},Ben,${TWO}`), [ONE, TWO], 'two on a line');
});

t.test('wrapping is undone, with the spaces that it dropped', async (t) => {
  const codes = Array.from({ length: 30 }, (_, seed) => sampleCode(seed));
  for (const width of [20, 64, 76, 300]) {
    const reply = codes.map((code) => `${wrap(code, width, '> > ')}\r\n> > ANNA\r\n`).join('');
    t.strictSame(read(reply), codes, `at ${width}`);
  }
});

t.test('a damaged certificate is handed on, to be refused', async (t) => {
  const cut = TWO.slice(0, 300);
  t.strictSame(read(`${ONE}\n${cut}`), [ONE, cut]);
  t.strictSame(read(JSON.stringify([ONE, cut])), [ONE, cut]);
  t.strictSame(read(`HC2:${ONE.slice(4)}`), [`HC2:${ONE.slice(4)}`]);
});
