// Draws the pages. The content keeps to the top of an A4 page, so that it also prints on US Letter.
import PdfDocument from '#bundled/pdfkit';
import type { BitMatrix } from '#bundled/qrcode';
import { modulesOf } from '../qr-code.js';
import { contentOf } from './content.js';
import font from './font.js';

const MM = 72 / 25.4;
const [LEFT, RIGHT, TOP] = [20 * MM, 190 * MM, 20 * MM];
/** The EU's specification recommends 35 to 60 mm, and a dense code needs the room. */
const CODE_SIDE = 58 * MM;
const FACTS_WIDTH = 98 * MM;
const [INK, MUTED, RULE] = ['#13203a', '#4e5b74', '#b9c1d0'];

const ADVICE =
  'Show the code together with a passport or identity card. Print this page at full size, and do not fold the code. ' +
  'Keep the page private: anyone who scans the code can read these details. They were copied from the code, and only ' +
  'scanning it shows whether the certificate is genuine and valid.';

export async function drawPdf(codes: string[]): Promise<Uint8Array<ArrayBuffer>> {
  const pdf = new PdfDocument({
    size: 'A4',
    margin: TOP,
    autoFirstPage: false,
    // Without this, the library would load Helvetica, which its build for browsers lacks.
    font: '',
    lang: 'en',
    info: { Title: 'Health certificates', Creator: 'dcc-validation' },
  });
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  pdf.on('data', (chunk) => chunks.push(chunk));
  const ended = new Promise((resolve, reject) => pdf.on('end', resolve).on('error', reject));

  pdf.font(Uint8Array.from(atob(font), (character) => character.charCodeAt(0)));
  for (const [index, code] of codes.entries()) {
    drawPage(pdf, code, codes.length > 1 ? `Backup copy ${index + 1} of ${codes.length}` : 'Backup copy');
  }
  pdf.end();
  await ended;
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function drawPage(pdf: PDFKit.PDFDocument, code: string, number: string): void {
  const { title, name, facts } = contentOf(code);
  const width = RIGHT - LEFT;
  const style = (size: number, colour: string) => pdf.fontSize(size).fillColor(colour);
  const rule = (y: number, thickness: number, colour: string) =>
    pdf.moveTo(LEFT, y).lineTo(RIGHT, y).lineWidth(thickness).stroke(colour);

  pdf.addPage();
  style(9, MUTED).text(number, LEFT, TOP + 3, { width, align: 'right' });
  style(12, MUTED).text(title, LEFT, TOP, { width });
  style(name.length > 40 ? 16 : 24, INK).text(name, LEFT, pdf.y + MM, { width });
  rule(pdf.y + 3 * MM, 1.5, INK);

  const top = pdf.y + 12 * MM;
  drawCode(pdf, modulesOf(code), RIGHT - CODE_SIDE, top);
  pdf.y = top - MM;
  for (const [label, value] of facts) {
    style(8.5, MUTED).text(label, LEFT, pdf.y, { width: FACTS_WIDTH });
    style(11.5, INK).text(value, { width: FACTS_WIDTH }).moveDown(0.5);
  }

  const bottom = Math.max(pdf.y + 3 * MM, top + CODE_SIDE + 9 * MM);
  rule(bottom, 0.5, RULE);
  style(9, MUTED).text(ADVICE, LEFT, bottom + 4 * MM, { width, lineGap: 1 });
}

/** All modules are filled as one shape, so that no viewer or printer leaves hairlines between them. */
function drawCode(pdf: PDFKit.PDFDocument, modules: BitMatrix, x: number, y: number): void {
  const { size } = modules;
  pdf
    .save()
    .translate(x, y)
    .scale(CODE_SIDE / size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const start = column;
      while (column < size && modules.get(row, column)) column++;
      if (column > start) pdf.rect(start, row, column - start, 1);
    }
  }
  pdf.fill('black').restore();
}
