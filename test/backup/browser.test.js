// A wallet maker's app: the libraries through a bundler without settings, and the scanner's files served beside it.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { capture } from 'dcc-validation/backup';
import { build } from 'esbuild';
import { unzipSync } from 'fflate';
import t from 'tap';
import { launchBrowser } from '../support/browser.js';
import { createIssuer, issue, vaccination } from '../support/certificates.js';
import { MAIN } from '../support/command.js';
import { needsChromium } from '../support/needs.js';

const PAGE = path.join(MAIN, '../../page');
const TYPES = { '.js': 'text/javascript', '.wasm': 'application/wasm', '': 'text/html' };
const contents = `
  export { capture, toPdf, toPng } from 'dcc-validation/backup';
  export { readCertificates } from 'dcc-validation/scan';`;

t.test('in a browser', needsChromium, async (t) => {
  const options = { bundle: true, splitting: true, format: 'esm', outdir: '/', write: false };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: PAGE }, entryNames: 'app' });
  const files = new Map([
    ['', '<!doctype html><title>Wallet</title>'],
    ...readdirSync(PAGE, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(path.join(PAGE, name))]),
    ...outputFiles.map((file) => [path.basename(file.path), file.contents]),
  ]);
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.writeHead(200, { 'content-type': TYPES[path.extname(url)] ?? '' }).end(files.get(url.slice(1)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const page = await (await launchBrowser(t)).newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);

  const { text } = issue(await createIssuer(), vaccination());
  const zip = await page.evaluate(async (text) => [...(await import('/app.js')).capture(text)], text);
  t.strictSame(unzipSync(Uint8Array.from(zip)), unzipSync(capture(text)));
  const isPdfCode = (url) => url.startsWith('/document-');
  t.notOk(asked.some(isPdfCode), 'a capture loads no PDF code');

  const readBack = await page.evaluate(async (text) => {
    const { readCertificates, toPdf, toPng } = await import('/app.js');
    return [await readCertificates(toPng(text)), await readCertificates(await toPdf([text]))];
  }, text);
  t.strictSame(readBack, [[text], [text]]);
  t.ok(asked.some(isPdfCode));
});
