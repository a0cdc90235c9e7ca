// Picture and PDF decoders are large and parse strangers' files. No server has a use for them.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import t from 'tap';
import { MAIN } from '../support/command.js';

const dist = path.join(MAIN, '../..');
const READERS = /dist\/scanner\/|^(zxing-wasm|@hyzyla\/pdfium|pngjs|jpeg-js|pdfkit|qrcode)\b/;

/** Follows every import, the lazy ones too, so it does not depend on which requests a test happens to make. */
async function readersReachedFrom(entryPoints) {
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm', write: false, outdir: 'none' };
  const { metafile } = await build({ ...options, entryPoints, absWorkingDir: path.dirname(dist), metafile: true });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map((target) => target.path));
  return imported.filter((name) => READERS.test(name));
}

const command = (name) => path.join(dist, `cli/commands/${name}.js`);

t.test('neither server can reach a picture or PDF library', async (t) => {
  // The whole folder, because the service starts some of its modules as processes of their own.
  const service = readdirSync(path.join(dist, 'validation-service'), { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .map((file) => path.join(dist, 'validation-service', file));
  const plugin = path.join(dist, 'decorator/plugin.js');
  t.strictSame(await readersReachedFrom([command('service'), command('decorator'), plugin, ...service]), []);
});

t.test('whereas verify reaches both', async (t) => {
  const readers = await readersReachedFrom([command('verify')]);
  t.ok(readers.includes('zxing-wasm/reader') && readers.includes('@hyzyla/pdfium'));
});
