// What the servers must not be able to load.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import t from 'tap';
import { MAIN } from '../support/command.js';

const dist = path.join(MAIN, '../..');
/** Picture and PDF decoders are large and parse strangers' files. */
const READERS = /dist\/scanner\/|^(zxing-wasm|@hyzyla\/pdfium|pngjs|jpeg-js|pdfkit|qrcode)\b/;

/** Follows every import, the lazy ones too, so it does not depend on which requests a test happens to make. */
async function reachedFrom(entryPoints, pattern) {
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm', write: false, outdir: 'none' };
  const { metafile } = await build({ ...options, entryPoints, absWorkingDir: path.dirname(dist), metafile: true });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map((target) => target.path));
  return imported.filter((name) => pattern.test(name));
}

const command = (name) => path.join(dist, `cli/commands/${name}.js`);
const decorator = [command('decorator'), path.join(dist, 'decorator/plugin.js')];

t.test('neither server can reach a picture or PDF library', async (t) => {
  // Whole folders, because the service starts some of their modules as processes of their own.
  const service = readdirSync(dist, { recursive: true })
    .filter((file) => /^(validation-service|trust-data)\/.*\.js$/.test(file))
    .map((file) => path.join(dist, file));
  t.strictSame(await reachedFrom([command('service'), ...decorator, ...service], READERS), []);
});

t.test('whereas verify reaches both', async (t) => {
  const readers = await reachedFrom([command('verify')], READERS);
  t.ok(readers.includes('zxing-wasm/reader') && readers.includes('@hyzyla/pdfium'));
});

t.test('the decorator can reach nothing that opens or reads a certificate', async (t) => {
  const openers = /dist\/(validation-service|judging|certificates\/(?!names\/)\w+)\//;
  t.strictSame(await reachedFrom(decorator, openers), []);
  t.ok((await reachedFrom([command('service')], openers)).length);
});
