import { type PDFiumDocument, PDFiumLibrary } from '#bundled/@hyzyla/pdfium';
import { messageOf } from '#shared/errors';
import { decodeOr, ScanError } from './errors.js';
import { MAX_PAGES } from './limits.js';
import { joinScans, type Scan } from './messages.js';
import { scanDarkPage } from './pictures/dark-page.js';
import type { Grey } from './pictures/grey.js';
import { type Detection, detectInGrey, hasCertificate, toScan } from './pictures/zxing.js';
import { loadWasm, onDemand } from './wasm.js';

const POINTS_PER_INCH = 72;
const FIRST_DPI = 300;
/** For codes under 15 mm. No multiple of the first, so that the modules meet the pixels differently. */
const SECOND_DPI = 520;
/** A little more than an A4 page at the second resolution. */
const PIXELS_PER_PAGE = 28_000_000;
/** Shared among a document's pages, so that giant ones cost no more than the most A4 pages that we take. */
const PIXELS_PER_PASS = 10_000_000 * MAX_PAGES;
const MAX_SIDE = 30_000;

const load = onDemand(async () => PDFiumLibrary.init(await loadWasm('page/pdfium.wasm', 300)));

/** Renders the pages, so it does not matter whether a code is an image, vectors or a font. */
export async function readPdf(bytes: Uint8Array, password: string | undefined): Promise<Scan> {
  const document = await open(bytes, password);
  try {
    if (document.getPageCount() > MAX_PAGES) throw new ScanError('TOO_MANY_PAGES');
    return await scanPages(document);
  } finally {
    document.destroy();
  }
}

async function open(bytes: Uint8Array, password: string | undefined): Promise<PDFiumDocument> {
  const library = await load();
  try {
    return await library.loadDocument(bytes, password);
  } catch (error) {
    // The library tells its failures apart only by their messages.
    const cause = messageOf(error);
    if (/security/i.test(cause)) throw new ScanError('UNSUPPORTED_FILE', 'the PDF is encrypted in an unsupported way');
    if (!/password/i.test(cause)) throw new ScanError('DAMAGED_PDF');
    if (!password) throw new ScanError('LOCKED_PDF');
    // A PDF that is locked only against changes opens without a password, but not with another file's.
    return library.loadDocument(bytes).catch(() => {
      throw new ScanError('LOCKED_PDF', 'the PDF is locked, and this password does not open it');
    });
  }
}

async function scanPages(document: PDFiumDocument): Promise<Scan> {
  const renderPage = (index: number, dpi: number) => decodeOr('DAMAGED_PDF', () => render(document, index, dpi));
  const pages: Detection[][] = [];
  for (let index = 0; index < document.getPageCount(); index++) {
    pages.push(await detectInGrey(await renderPage(index, FIRST_DPI)));
  }

  const isFound = pages.some(hasCertificate);
  for (const [index, detections] of pages.entries()) {
    if (isFound && !toScan(detections).unread) continue;
    const grey = await renderPage(index, SECOND_DPI);
    detections.push(...(await detectInGrey(grey)), ...(await scanDarkPage(grey)));
  }
  return joinScans(pages.map(toScan));
}

async function render(document: PDFiumDocument, index: number, dpi: number): Promise<Grey> {
  const page = document.getPage(index);
  const { originalWidth, originalHeight } = page.getOriginalSize();
  if (!(originalWidth > 0 && originalHeight > 0)) throw new Error('a page cannot be loaded');

  const allowed = Math.min(PIXELS_PER_PAGE, PIXELS_PER_PASS / document.getPageCount());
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
