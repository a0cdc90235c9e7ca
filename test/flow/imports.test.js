// Which code may import which, and what the servers must not be able to load.
import { readdirSync, readFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import t from 'tap';
import ts from 'typescript';
import { MAIN } from '../support/command.js';
import { startStack } from '../support/stack.js';

const dist = path.join(MAIN, '../..');
/** Picture and PDF decoders are large and parse strangers' files. */
const READERS = /dist\/(scanner\/|bundled\/(zxing-wasm|@hyzyla|@jsquash|libheif|pdfkit|qrcode))|^(pngjs|jpeg-js)\b/;

/** Follows every import, the lazy ones too, so it does not depend on which requests a test happens to make. */
async function reachedFrom(entryPoints, pattern) {
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm', write: false, outdir: 'none' };
  const { metafile } = await build({
    ...options,
    entryPoints,
    splitting: true,
    absWorkingDir: path.dirname(dist),
    metafile: true,
  });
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

t.test('whereas the scanner and its worker, which verify uses, reach both', async (t) => {
  t.ok((await reachedFrom([command('verify')], READERS)).length);
  const readers = await reachedFrom([path.join(dist, 'scanner/node/worker.js')], READERS);
  t.ok(readers.includes('dist/bundled/zxing-wasm/reader.js') && readers.includes('dist/bundled/@hyzyla/pdfium.js'));
});

t.test('the decorator can reach nothing that opens or reads a certificate', async (t) => {
  const openers = /dist\/(validation-service|judging|certificates\/(?!names\/)\w+)\//;
  t.strictSame(await reachedFrom(decorator, openers), []);
  t.ok((await reachedFrom([command('service')], openers)).length);
});

t.test('a server that has started has not loaded the libraries that it may never need', async (t) => {
  await startStack(t);
  const loaded = Object.keys(createRequire(import.meta.url).cache).join('\n');
  t.match(loaded, /node_modules.fastify.fastify\.js/);
  t.equal(loaded.match(/node_modules.(ajv|@fastify.swagger|ioredis|pkijs)\b/)?.[1], undefined);

  // A debugger is told of every script, also of those that `require` does not list.
  const scripts = [];
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params.url));
  session.post('Debugger.enable');
  session.disconnect();
  t.match(scripts.join(), 'dist/decorator/');
  t.notMatch(scripts.join(), /dist\/bundled\/(tar-stream|jsonld)/);
});

const root = path.dirname(dist);

t.test('the package imports no library that its users lack', async (t) => {
  const { name: ownName, dependencies } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  const modules = readdirSync(dist, { recursive: true })
    .filter((file) => file.endsWith('.js') && !/^(bundled|page|verifier-page|demo.static)\b/.test(file))
    .map((file) => path.join(dist, file));
  const libraries = (await reachedFrom(modules, /^(?!dist\/|\.|<)/))
    .filter((name) => !isBuiltin(name))
    .map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  t.ok(libraries.includes('fastify'));
  t.strictSame([...new Set(libraries.filter((name) => name !== ownName && !(name in dependencies)))], []);
});

/** The folders that each part may import, besides its own. */
const MAY_IMPORT = {
  'shared/ui': ['shared', 'certificates', 'scanner', 'wallet'],
  shared: [],
  identity: ['shared'],
  client: ['shared'],
  certificates: ['shared'],
  scanner: ['shared', 'certificates'],
  judging: ['shared', 'certificates'],
  'trust-data': ['shared', 'identity', 'certificates', 'judging'],
  'verifier/page': ['shared', 'certificates', 'judging', 'scanner', 'wallet', 'backup', 'verifier'],
  verifier: ['shared', 'identity', 'certificates', 'judging', 'scanner', 'trust-data'],
  wallet: ['shared', 'identity', 'certificates', 'scanner'],
  backup: ['shared', 'certificates', 'scanner'],
  issuer: ['shared', 'identity', 'certificates'],
  'validation-service': ['shared', 'identity', 'certificates', 'judging', 'trust-data'],
  'decorator/src': ['shared', 'identity', 'certificates'],
  'decorator/page': ['shared', 'identity', 'certificates', 'judging', 'scanner', 'wallet', 'decorator/src'],
};

/** Maps each source file to those it imports. It reads the TypeScript, since type imports do not survive the build. */
function sourceImports() {
  const files = ts.sys.readDirectory(root, ['.ts'], ['dist', 'node_modules', 'test']);
  const options = { moduleResolution: ts.ModuleResolutionKind.NodeNext, customConditions: ['dcc-source'] };
  const cache = ts.createModuleResolutionCache(root, (name) => name, options);
  const nameOf = (file) => path.relative(root, file).replaceAll(path.sep, '/');
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.map(({ fileName }) => ts.resolveModuleName(fileName, file, options, ts.sys, cache))
      .map(({ resolvedModule }) => resolvedModule?.resolvedFileName)
      .filter((target) => files.includes(target));
  return new Map(files.map((file) => [nameOf(file), importsOf(file).map(nameOf)]));
}

function circlesIn(imports) {
  const visited = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) return [[...trail.slice(trail.indexOf(file)), file].join(' → ')];
    if (visited.has(file)) return [];
    visited.add(file);
    return imports.get(file).flatMap((target) => visit(target, [...trail, file]));
  }
  return [...imports.keys()].flatMap((file) => visit(file, []));
}

function wrongWayIn(imports) {
  const isIn = (file, folder) => file.startsWith(`${folder}/`);
  return [...imports].flatMap(([file, targets]) => {
    const part = Object.keys(MAY_IMPORT).find((folder) => isIn(file, folder));
    // The command line and the demo put all the parts together.
    if (isIn(file, 'cli') || isIn(file, 'demo')) return [];
    if (!part) return [`${file} belongs to no known part`];
    const isAllowed = (target) => [part, ...MAY_IMPORT[part]].some((folder) => isIn(target, folder));
    return targets.filter((target) => !isAllowed(target)).map((target) => `${file} → ${target}`);
  });
}

t.test('imports run one way and in no circle, type imports included', async (t) => {
  const imports = sourceImports();
  t.strictSame(circlesIn(imports), []);
  t.strictSame(wrongWayIn(imports), []);

  imports.get('judging/src/signer.ts').push('trust-data/src/sources/copy.ts');
  t.match(circlesIn(imports).join(), 'signer.ts → trust-data/src/sources/copy.ts', 'a new circle is found');
  t.strictSame(wrongWayIn(imports), ['judging/src/signer.ts → trust-data/src/sources/copy.ts']);
});
