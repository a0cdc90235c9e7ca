import { truncateSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import {
  blankPng,
  oversizedPng,
  qrJpeg,
  qrPdf,
  qrPixels,
  qrPng,
  sideBySide,
  smudged,
  toPng,
} from '../../support/pictures.js';
import { savedAs } from '../../support/saved-as.js';
import { cwd, expired, identifiers, save, summary, TRUST, valid, verify, verifyJson } from './support.js';

t.test('every kind of file gives the same line', async (t) => {
  const files = [
    'valid.txt',
    ...Object.entries(savedAs(valid)).map(([how, content]) => save(`${how}.txt`, content)),
    save('code.png', qrPng(valid)),
    save('misnamed.png', qrJpeg(valid)),
    save('code.pdf', await qrPdf([['https://example.org'], [valid]])),
    '-',
  ];
  const { code, lines, stderr } = await verifyJson([...files, ...TRUST], { input: qrPng(valid) });
  t.strictSame([code, stderr], [0, '']);
  t.strictSame(
    lines,
    files.map((file) => ({ file, result: 'OK', results: lines[0].results })),
  );
  t.ok(identifiers(lines[0]).includes('SIGNATURE'), 'passed checks are listed');
  t.notMatch(identifiers(lines[0]).join(), /MATCH|NORULES/, 'what is not given is not checked');
});

t.test('a file with several certificates is as good as its worst', async (t) => {
  const { code, lines } = await verifyJson([save('family.pdf', await qrPdf([[valid], [expired]])), ...TRUST]);
  t.strictSame([code, lines.map(summary)], [1, ['NOK EXPIRED EXPIREDONDATE']]);
  t.strictSame(lines[0].certificates.map(summary), ['OK', 'NOK EXPIRED EXPIREDONDATE']);
  const { stdout } = await verify([save('family.txt', `${valid}\n${expired}`), ...TRUST]);
  t.match(stdout, /^family.txt, certificate 1 of 2: OK$.*^family.txt, certificate 2 of 2: NOK$/ms);
});

t.test('a locked PDF opens with --password, and an unread code keeps its file from passing', async (t) => {
  const files = [
    save('secret.pdf', await qrPdf([[valid]], { userPassword: 'secret' })),
    save('smudged.png', toPng(sideBySide([qrPixels(valid), smudged(qrPixels(expired))]))),
  ];
  const { code, lines, stderr } = await verifyJson([...files, '--password', 'secret', ...TRUST]);
  t.strictSame([code, lines.map(summary)], [3, ['OK', 'CHK UNREADABLE']]);
  t.strictSame(lines[1].certificates.map(summary), ['OK', 'CHK UNREADABLE']);
  t.match(stderr, 'warning: smudged.png: 1 more code');
});

t.test('an unusable file is named with its cause, and the others are judged', async (t) => {
  truncateSync(path.join(cwd, save('huge.txt', valid)), 21 * 2 ** 20);
  const causes = [
    ['missing.txt', 'there is no such file'],
    ['.', 'it is a folder'],
    [save('empty.txt', ''), 'the file is empty'],
    [save('letter.txt', 'Dear traveller'), 'no certificate in it'],
    [save('link.png', qrPng('https://example.org')), 'no certificate in it'],
    [save('blank.png', blankPng()), 'no QR code'],
    [save('cut.png', qrPng(valid).subarray(0, 500)), 'the picture is damaged'],
    [save('vast.png', oversizedPng()), 'the picture has more than 50 megapixels'],
    [
      save('locked.pdf', await qrPdf([[valid]], { userPassword: 'secret' })),
      'the PDF is locked: give its password with --password',
    ],
    ['huge.txt', 'the file is larger than 20 MB'],
  ];
  const { code, lines, stderr } = await verifyJson([...causes.map(([file]) => file), 'valid.txt', ...TRUST]);
  t.equal(code, 2);
  t.match(lines, [...causes.map(([file, error]) => ({ file, result: null, error })), { result: 'OK' }]);
  t.match(
    stderr.split('\n'),
    causes.map(([file, cause]) => `error: ${file}: ${cause}`),
  );
});
