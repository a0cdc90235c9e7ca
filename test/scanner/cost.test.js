import { deflateSync } from 'node:zlib';
import t from 'tap';
import { ProcessPool } from '#scanner/node/process-pool';
import { scanFile } from '#scanner/scan-file';
import { sampleCode } from '../support/pictures.js';

const CODE = sampleCode(1);

const pdfWith = (content) =>
  Buffer.concat([
    Buffer.from(
      [
        '%PDF-1.4',
        '1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj',
        '2 0 obj <</Type /Pages /Count 1 /Kids [3 0 R]>> endobj',
        '3 0 obj <</Type /Page /Parent 2 0 R /Contents 4 0 R /MediaBox [0 0 600 800]>> endobj',
        `4 0 obj <</Filter /FlateDecode /Length ${content.length}>> stream\n`,
      ].join('\n'),
    ),
    content,
    Buffer.from('\nendstream endobj\ntrailer <</Root 1 0 R>>'),
  ]);

const inflating = pdfWith(deflateSync(Buffer.alloc(2e8, ' '), { level: 1 }));

t.test('a file that needs too much memory is refused', async (t) => {
  await t.rejects(scanFile(inflating), { code: 'TOO_COMPLEX' });
});

t.test('in a pool of processes too, and the file beside it is read', async (t) => {
  const pool = new ProcessPool();
  t.teardown(() => pool.close());
  const answers = await Promise.all([inflating, Buffer.from(CODE)].map((bytes) => pool.run({ bytes })));
  t.match(answers, [{ code: 'TOO_COMPLEX' }, { scan: { codes: [CODE] } }]);
});

t.test('a file that takes too long is stopped, and the next one is read', async (t) => {
  const slow = pdfWith(deflateSync('0 0 m 600 800 l 0 800 l 600 0 l f\n'.repeat(100_000)));
  const now = performance.now.bind(performance);
  const start = now();
  const { restore } = t.capture(performance, 'now', () => start + (now() - start) * 25);
  await t.rejects(scanFile(slow), { code: 'TOO_COMPLEX' });
  restore();
  t.strictSame((await scanFile(Buffer.from(CODE))).codes, [CODE]);
});
