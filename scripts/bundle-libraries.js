// Copies the part that we use of some large libraries into dist/bundled, so that users need not install the rest.
// The sources import these as `#bundled/NAME`. The compiler and the pages' bundles are led to the packages themselves.
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const TARGET = 'dist/bundled';

/** Each library with the exports that we use. These run in Node and in browsers alike. */
const PORTABLE = {
  '@jsquash/avif/decode.js': 'default, init',
  '@jsquash/webp/decode.js': 'default, init',
  'cbor-x': 'Decoder, Encoder, Tag',
  pako: 'Inflate',
  pdfkit: 'default',
  qrcode: 'create',
  'zxing-wasm/reader': 'prepareZXingModule, readBarcodes',
};

const FOR_NODE = {
  '@hyzyla/pdfium': 'PDFiumLibrary',
  '@peculiar/x509': 'ExtendedKeyUsageExtension, SubjectAlternativeNameExtension, X509CertificateGenerator',
  jsonld: 'default',
  'tar-stream': 'extract, pack',
};

/** libheif is under the LGPL, so it stays a file that users can replace. The other WebAssembly is in dist/page. */
const UNCHANGED = {
  'libheif.cjs': 'libheif-js/libheif-wasm/libheif.js',
  'avif_dec.wasm': '@jsquash/avif/codec/dec/avif_dec.wasm',
  'webp_dec.wasm': '@jsquash/webp/codec/dec/webp_dec.wasm',
};

/** Libraries in CommonJS load Node's own modules with `require`. */
const REQUIRE = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

/** Resolves to the paths of the files that went in. */
async function bundle([library, names], options) {
  const { metafile } = await build({
    stdin: { contents: `export { ${names} } from '${library}';`, resolveDir: '.' },
    outfile: `${TARGET}/${library}.js`,
    bundle: true,
    format: 'esm',
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
  return Object.keys(metafile.inputs);
}

async function copy([name, specifier]) {
  const file = fileURLToPath(import.meta.resolve(specifier));
  await copyFile(file, `${TARGET}/${name}`);
  return `node_modules/${specifier}`;
}

await mkdir(TARGET, { recursive: true });
const inputs = await Promise.all([
  ...Object.entries(PORTABLE).map((entry) => bundle(entry, { platform: 'browser' })),
  ...Object.entries(FOR_NODE).map((entry) => bundle(entry, { platform: 'node', banner: { js: REQUIRE } })),
  ...Object.entries(UNCHANGED).map(copy),
]);
await writeFile(`${TARGET}/licences.txt`, await licencesOf(inputs.flat()));
