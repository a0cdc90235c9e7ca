// A sample as the files that travellers have. The libraries are loaded with the first download.
import { buffer } from 'node:stream/consumers';
import type { Sample } from './certificates.js';

interface Format {
  extension: string;
  type: string;
  render(sample: Sample): Promise<Buffer>;
}

export const FORMATS: Format[] = [
  { extension: 'png', type: 'image/png', render: toPng },
  { extension: 'pdf', type: 'application/pdf', render: toPdf },
  { extension: 'txt', type: 'text/plain; charset=utf-8', render: async (sample) => Buffer.from(`${sample.issue()}\n`) },
];

async function toPng(sample: Sample): Promise<Buffer> {
  const { default: qrCode } = await import('qrcode');
  return qrCode.toBuffer(sample.issue(), { errorCorrectionLevel: 'Q', scale: 6 });
}

async function toPdf(sample: Sample): Promise<Buffer> {
  const [{ default: Pdf }, picture] = await Promise.all([import('pdfkit'), toPng(sample)]);
  const { givenName, familyName, dateOfBirth } = sample.holder;
  const pdf = new Pdf({ size: 'A4', lang: 'en', info: { Title: `Sample certificate: ${sample.title}` } });

  pdf.rect(0, 0, pdf.page.width, 120).fill('#0c2657');
  pdf.fillColor('white').font('Helvetica-Bold').fontSize(22).text('Sample COVID certificate', 56, 42);
  pdf.font('Helvetica').fontSize(11).text('The holder is invented. Only the demo that issued it trusts its signer.');
  pdf.image(picture, 310, 150, { width: 240 }).text('', 56, 165);
  const facts = { Name: `${familyName}, ${givenName}`, 'Date of birth': dateOfBirth, Sample: sample.title };
  for (const [label, value] of Object.entries(facts)) {
    pdf.fillColor('#4e5b74').fontSize(10).text(label).fillColor('#13203a').fontSize(15).text(value).moveDown();
  }
  pdf.end();
  return buffer(pdf);
}
