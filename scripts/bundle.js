// Finishes the build after tsc: bundles the check-in page for browsers into dist/page.
import { chmod, copyFile, cp, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import './embed-font.js';
import { licencesOf } from './licences.js';

const SOURCE = 'decorator/page';
const TARGET = 'dist/page';

/** Served from beside the bundle, so that they are the very version whose JavaScript is in it. */
const WASM = {
  'zxing_reader.wasm': 'zxing-wasm/reader/zxing_reader.wasm',
  'pdfium.wasm': '@hyzyla/pdfium/pdfium.wasm',
  'libheif.wasm': 'libheif-js/libheif-wasm/libheif.wasm',
};

/** The element adopts its style sheet from a string. */
const stylesAsText = {
  name: 'styles as text',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(await readFile(path, 'utf8'), { loader: 'css', minify: true });
      return { contents: code, loader: 'text' };
    }),
};

await chmod('dist/cli/main.js', 0o755);
await cp('demo/static', 'dist/demo/static', { recursive: true });

await mkdir(TARGET, { recursive: true });
for (const name of await readdir(TARGET)) if (name.startsWith('chunk-')) await rm(`${TARGET}/${name}`);

const [{ metafile }] = await Promise.all([
  build({
    entryPoints: {
      page: `${SOURCE}/page.ts`,
      element: `${SOURCE}/element.ts`,
      // `dcc-validation/scan` for browsers, beside the worker and the WebAssembly that it loads.
      scan: 'dist/scanner/index.js',
      worker: 'dist/scanner/browser/worker.js',
    },
    // The HEIC decoder asks for these only when it runs in Node.
    external: ['fs', 'path'],
    outdir: TARGET,
    chunkNames: 'chunk-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    metafile: true,
    plugins: [stylesAsText],
    logLevel: 'warning',
  }),
  ...['page.html', 'icon.svg'].map((name) => copyFile(`${SOURCE}/${name}`, `${TARGET}/${name}`)),
  copyFile('shared/ui/page.css', `${TARGET}/page.css`),
  ...Object.entries(WASM).map(([name, from]) =>
    copyFile(fileURLToPath(import.meta.resolve(from)), `${TARGET}/${name}`),
  ),
]);

await writeFile(`${TARGET}/licences.txt`, await licencesOf(Object.keys(metafile.inputs)));
