import { type BitMatrix, create } from '#bundled/qrcode';
import { InputError } from '#shared/errors';

/** The white border that a reader needs, in modules. */
export const QUIET_ZONE = 4;

/** Level Q is what the EU's specification asks for. Only a text that does not fit gets less error correction. */
export function modulesOf(text: string): BitMatrix {
  for (const errorCorrectionLevel of ['Q', 'M', 'L'] as const) {
    try {
      return create(text, { errorCorrectionLevel }).modules;
    } catch {
      // The library has no way to ask whether a text fits.
    }
  }
  throw new InputError('the certificate is too long for one QR code');
}
