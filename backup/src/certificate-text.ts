import type { Envelope } from '#certificates/envelope';
import { openEnvelope } from '#certificates/formats';
import { isHealthCard, toNumeric } from '#certificates/shc/carriers';
import { whyNoCertificate } from '#certificates/unjudged';
import { InputError } from '#shared/errors';

const BROKEN_LAYERS = ['BASE45', 'COMPRESSION', 'COSE', 'JWS'];

/** Throws InputError unless the text holds a signed message. Its signature and its content may be wrong. */
export function openCertificate(text: string): Envelope {
  if (typeof text !== 'string') throw new InputError("expected a certificate's text");
  const envelope = openEnvelope(text);
  if (typeof envelope !== 'string') return envelope;
  throw new InputError(
    BROKEN_LAYERS.includes(envelope)
      ? `the certificate is damaged or cut short (${envelope})`
      : `no certificate: ${whyNoCertificate([text])}`,
  );
}

/** What a certificate's QR code holds. For a health card that is `shc:/`, the only form that other apps scan. */
export function codeOf(text: string): string {
  openCertificate(text);
  const code = text.trim();
  return isHealthCard(code) ? toNumeric(code) : code;
}
