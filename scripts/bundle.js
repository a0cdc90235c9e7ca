// Finishes the build after tsc: bundles the check-in page and the verifier page for browsers.
import { createHash } from 'node:crypto';
import { chmod, copyFile, cp, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import './bundle-libraries.js';
import './embed-font.js';
import { licencesOf } from './licences.js';

/** Copied, so that they are the very version whose JavaScript is in the bundles. Both pages get them from dist/page. */
const WASM = {
  'zxing_reader.wasm': 'zxing-wasm/reader/zxing_reader.wasm',
  'pdfium.wasm': '@hyzyla/pdfium/pdfium.wasm',
  'libheif.wasm': 'libheif-js/libheif-wasm/libheif.wasm',
};

/** The oldest browsers that the docs promise. esbuild rewrites newer syntax for them, such as nested CSS. */
const BROWSERS = ['safari16.4', 'firefox128', 'chrome111'];

/** esbuild leaves `light-dark()` as it is, so browsers that lack it get the sheet again, in its light colours. */
async function readStyles(file) {
  const source = await readFile(file, 'utf8');
  const light = source.replaceAll(/light-dark\((#\w+), #\w+\)/g, '$1');
  if (light.includes('light-dark(')) throw new Error(`${file}: light-dark() must have two hexadecimal colours`);
  const fallback = `@supports not (color: light-dark(#fff, #000)) { ${light} :root, .card { color-scheme: light } }`;
  return (await transform(source + fallback, { loader: 'css', target: BROWSERS, minify: true })).code;
}

/** The element adopts its style sheet from a string. */
const stylesAsText = {
  name: 'styles as text',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => ({ contents: await readStyles(path), loader: 'text' })),
};

const FOR_BROWSERS = { bundle: true, target: BROWSERS, minify: true, logLevel: 'warning' };

/** Each page's folder has all that the page loads, but for the WebAssembly. `files` are copied as they are. */
async function bundlePage(source, target, files, moreEntryPoints) {
  await mkdir(target, { recursive: true });
  for (const name of await readdir(target)) if (name.startsWith('chunk-')) await rm(`${target}/${name}`);

  const [{ metafile }] = await Promise.all([
    build({
      ...FOR_BROWSERS,
      entryPoints: {
        page: `${source}/page.ts`,
        element: `${source}/element.ts`,
        worker: 'dist/scanner/browser/worker.js',
        ...moreEntryPoints,
      },
      // The HEIC decoder asks for these only when it runs in Node.
      external: ['fs', 'path'],
      // The packages themselves are bundled, not their copies in dist/bundled, so that their licences are found.
      conditions: ['dcc-pages', 'module'],
      outdir: target,
      chunkNames: 'chunk-[hash]',
      splitting: true,
      format: 'esm',
      metafile: true,
      plugins: [stylesAsText],
    }),
    ...files.map((name) => copyFile(`${source}/${name}`, `${target}/${name}`)),
    writeFile(`${target}/page.css`, await readStyles('shared/ui/page.css')),
  ]);
  await writeFile(`${target}/licences.txt`, await licencesOf(Object.keys(metafile.inputs)));
}

/** The service worker is told which files to keep. The page itself is served under its folder's address. */
async function bundleServiceWorker(source, target) {
  const names = (await readdir(target)).filter((name) => !/^\.|^service-worker|\.(txt|wasm)$/.test(name)).sort();
  const hash = createHash('sha256');
  for (const name of names) hash.update(await readFile(`${target}/${name}`));
  for (const name of Object.keys(WASM)) hash.update(await readFile(`dist/page/${name}`));
  const files = [...names.filter((name) => name !== 'page.html'), ...Object.keys(WASM)];
  const version = hash.digest('hex');
  await build({
    ...FOR_BROWSERS,
    entryPoints: [`${source}/service-worker.ts`],
    outdir: target,
    define: { FILES: JSON.stringify(files), VERSION: JSON.stringify(version) },
  });
}

await chmod('dist/cli/main.js', 0o755);
await cp('demo/static', 'dist/demo/static', { recursive: true });
await writeFile('dist/demo/static/site.css', await readStyles('demo/static/site.css'));

await Promise.all([
  // `dcc-validation/scan` for browsers lies beside the worker and the WebAssembly that it loads.
  bundlePage('decorator/page', 'dist/page', ['page.html', 'icon.svg'], { scan: 'dist/scanner/index.js' }),
  bundlePage('verifier/page', 'dist/verifier-page', ['page.html', 'icon.svg', 'icon.png', 'app.webmanifest']),
]);
for (const [name, from] of Object.entries(WASM)) {
  await copyFile(fileURLToPath(import.meta.resolve(from)), `dist/page/${name}`);
}
await bundleServiceWorker('verifier/page', 'dist/verifier-page');
