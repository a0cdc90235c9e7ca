import { type PDFiumDocument, PDFiumLibrary } from '@hyzyla/pdfium';
import { messageOf } from '#shared/errors';
import { ScanError } from './errors.js';
import type { Grey } from './grey.js';
import { MAX_PDF_PAGES, MAX_PIXELS } from './limits.js';
import { onDemand, platform } from './platform.js';
import { isCertificate } from './text.js';
import { type Scan, scanGrey } from './zxing.js';

const POINTS_PER_INCH = 72;
const FIRST_DPI = 300;
/** For codes under 15 mm. No multiple of the first, so that the modules meet the pixels differently. */
const SECOND_DPI = 520;
/** Shared among a document's pages, so that giant ones cost no more than the most A4 pages that we take. */
const PIXELS_PER_PASS = 10_000_000 * MAX_PDF_PAGES;
const MAX_SIDE = 30_000;

const loadWasm = onDemand(() => platform.loadWasm('@hyzyla/pdfium/pdfium.wasm'));
const startLibrary = () => onDemand(async () => PDFiumLibrary.init({ wasmBinary: await loadWasm() }));
let library = startLibrary();

/** Renders the pages, so it is all one whether a code is an image, vectors or a font. */
export async function readPdf(bytes: Uint8Array): Promise<string[]> {
  const document = await (await library()).loadDocument(bytes).catch(refuse);
  try {
    if (document.getPageCount() > MAX_PDF_PAGES) throw new ScanError('TOO_MANY_PAGES');
    return await scanPages(document);
  } finally {
    document.destroy();
  }
}

async function scanPages(document: PDFiumDocument): Promise<string[]> {
  const scanPage = async (index: number, dpi: number) => scanGrey(await render(document, index, dpi).catch(refuse));
  const scans: Scan[] = [];
  for (let index = 0; index < document.getPageCount(); index++) scans.push(await scanPage(index, FIRST_DPI));

  const hasCertificate = scans.some(({ codes }) => codes.some(isCertificate));
  for (const [index, { codes, missedOne }] of scans.entries()) {
    if (missedOne || !hasCertificate) codes.push(...(await scanPage(index, SECOND_DPI)).codes);
  }
  return scans.flatMap(({ codes }) => codes);
}

async function render(document: PDFiumDocument, index: number, dpi: number): Promise<Grey> {
  // Lets a browser paint between pages.
  await new Promise((resolve) => setTimeout(resolve));
  const page = document.getPage(index);
  const { originalWidth, originalHeight } = page.getOriginalSize();
  if (!(originalWidth > 0 && originalHeight > 0)) throw new Error('a page cannot be loaded');

  const allowed = Math.min(MAX_PIXELS, PIXELS_PER_PASS / document.getPageCount());
  const scale = Math.min(
    dpi / POINTS_PER_INCH,
    Math.sqrt(allowed / (originalWidth * originalHeight)),
    MAX_SIDE / Math.max(originalWidth, originalHeight),
  );
  const [width, height] = [Math.ceil(originalWidth * scale), Math.ceil(originalHeight * scale)];
  // Issuers who fill in a template put the code in a form field.
  const { data } = await page.render({ width, height, colorSpace: 'Gray', renderFormFields: true });
  return { shades: data, width, height };
}

/** The library tells its failures apart only by their messages. */
function refuse(error: unknown): never {
  // After a trap its memory is not to be relied on, so the next file gets a new one.
  if (error instanceof WebAssembly.RuntimeError) library = startLibrary();
  throw new ScanError(/password|security/i.test(messageOf(error)) ? 'LOCKED_PDF' : 'DAMAGED_PDF');
}
