import { MAX_PAGES } from '#scanner/limits';
import { InputError } from '#shared/errors';
import { codeOf } from '../certificate-text.js';

/**
 * A PDF to print, with one page for each certificate, in the order given. A repeated certificate is left out. Rejects
 * with InputError if a text is no certificate.
 *
 * @example
 * await writeFile('family.pdf', await toPdf(['HC1:6BF…', 'shc:/5676…']));
 */
export async function toPdf(texts: readonly string[]): Promise<Uint8Array<ArrayBuffer>> {
  if (!Array.isArray(texts) || !texts.length) throw new InputError("toPdf takes an array of certificates' texts");
  const codes = [...new Set(texts.map(codeOf))];
  if (codes.length > MAX_PAGES) {
    throw new InputError(`a backup holds at most ${MAX_PAGES} certificates, as a longer PDF could not be read back`);
  }
  // The PDF library and the font are large, so only this call loads them.
  const { drawPdf } = await import('./document.js');
  return drawPdf(codes);
}
