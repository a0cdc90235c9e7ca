// A sample as the files that travellers have.
import { toPdf, toPng } from '#backup/index';
import type { Sample } from './certificates.js';

interface Format {
  extension: string;
  type: string;
  render(sample: Sample): Promise<Buffer>;
}

export const FORMATS: Format[] = [
  { extension: 'png', type: 'image/png', render: async (sample) => Buffer.from(toPng(sample.issue())) },
  { extension: 'pdf', type: 'application/pdf', render: async (sample) => Buffer.from(await toPdf([sample.issue()])) },
  { extension: 'txt', type: 'text/plain; charset=utf-8', render: async (sample) => Buffer.from(`${sample.issue()}\n`) },
];

/** What the family needs for every flight, with a page for each certificate. */
export const familyPdf = async (samples: Sample[]): Promise<Buffer> =>
  Buffer.from(await toPdf(samples.filter(({ isInFamilyPdf }) => isInFamilyPdf).map((sample) => sample.issue())));
