import { openEnvelope } from '#certificates/formats';
import { InputError } from '#shared/errors';

/** Trims a text, and throws unless it opens as a signed certificate: a backup of a broken copy would be false comfort. */
export function certificateIn(text: string): string {
  if (typeof text !== 'string') throw new InputError("expected a certificate's text");
  const envelope = openEnvelope(text.trim());
  if (envelope === 'PREFIX') throw new InputError('the text is no certificate');
  if (typeof envelope === 'string') throw new InputError(`the certificate is damaged or cut short (${envelope})`);
  return text.trim();
}
