// The scanner, bundled, in Chromium, under a policy that allows no eval and no other host.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import t from 'tap';
import { launchBrowser } from '../support/browser.js';
import { needsChromium } from '../support/needs.js';
import { qrJpeg, qrPdf, qrPng, sampleCode } from '../support/pictures.js';

const { resolve } = createRequire(import.meta.url);
const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'";
const TYPES = { '.js': 'text/javascript', '.wasm': 'application/wasm', '': 'text/html' };
const CODE = sampleCode(1);

async function bundle() {
  const { outputFiles } = await build({
    entryPoints: { 'scan-file': resolve('#scanner/scan-file'), worker: resolve('#scanner/browser/worker') },
    external: ['fs', 'path'],
    conditions: ['dcc-pages'],
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: '/',
    write: false,
  });
  return new Map([
    ['/', '<!doctype html><title>Scanner</title>'],
    ...outputFiles.map((file) => [`/${path.basename(file.path)}`, file.contents]),
    ['/zxing_reader.wasm', readFileSync(resolve('zxing-wasm/reader/zxing_reader.wasm'))],
    ['/pdfium.wasm', readFileSync(resolve('@hyzyla/pdfium/pdfium.wasm'))],
    ['/libheif.wasm', readFileSync(resolve('libheif-js/libheif-wasm/libheif.wasm'))],
  ]);
}

t.test('in a browser', needsChromium, async (t) => {
  const files = await bundle();
  let isDown = false;
  const server = createServer(({ url }, response) => {
    const status = isDown && url.endsWith('.wasm') ? 503 : files.has(url) ? 200 : 404;
    response.writeHead(status, { 'content-security-policy': POLICY, 'content-type': TYPES[path.extname(url)] ?? '' });
    response.end(files.get(url));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const browser = await launchBrowser(t);

  const page = await browser.newPage();
  const origin = `http://127.0.0.1:${server.address().port}/`;
  const requests = [];
  const violations = [];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && violations.push(message.text()));
  await page.goto(origin);
  const read = (file) =>
    page.evaluate(
      async (bytes) => {
        const { scanFile } = await import('/scan-file.js');
        return scanFile(new Uint8Array(bytes)).then(
          ({ codes }) => codes,
          (error) => error.code ?? error.message,
        );
      },
      [...Buffer.from(file)],
    );
  const wasm = () => [
    ...new Set(requests.filter((url) => url.endsWith('.wasm')).map((url) => url.replace(origin, ''))),
  ];

  t.strictSame(await read(CODE), [CODE]);
  t.strictSame(wasm(), [], 'text needs no reader');

  isDown = true;
  t.match(await read(qrPng(CODE)), /could not be loaded/, 'an outage is not blamed on the picture');
  isDown = false;
  t.strictSame(await read(qrPng(CODE)), [CODE], 'nor remembered');
  t.strictSame(await read(qrPng(CODE, { light: [0, 0, 0, 0] })), [CODE], 'transparent');
  t.strictSame(await read(qrJpeg(CODE, { scale: 1.6 })), [CODE], 'tiny');
  t.strictSame(wasm(), ['zxing_reader.wasm']);

  t.strictSame(await read(await qrPdf([[], [CODE]])), [CODE]);
  t.equal(await read(await qrPdf([[CODE]], { userPassword: 'secret' })), 'LOCKED_PDF');
  t.strictSame(wasm(), ['zxing_reader.wasm', 'pdfium.wasm']);
  t.strictSame([...violations, ...requests.filter((url) => !url.startsWith(origin))], []);
});
