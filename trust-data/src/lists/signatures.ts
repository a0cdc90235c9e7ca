import { type KeyObject, verify } from 'node:crypto';
import { InputError } from '#shared/errors';

export const unsigned = (): InputError => new InputError('a key is pinned, but the list carries no signature');
export const wronglySigned = (): InputError => new InputError("the list's signature does not match the pinned key");

/** ECDSA or RSA. The pinned key decides which, never the list. */
export function isSignedBy(
  key: KeyObject,
  message: Uint8Array,
  signature: Uint8Array,
  dsaEncoding: 'der' | 'ieee-p1363' = 'ieee-p1363',
  hash: 'sha256' | 'sha512' = 'sha256',
): boolean {
  try {
    return verify(hash, message, { key, dsaEncoding }, signature);
  } catch {
    return false;
  }
}

/** The bytes that a trimmed text may have been signed as. Saving a file changes its line ends, and nothing that its JSON says. */
export function spellingsOf(text: string): Buffer[] {
  const unix = text.replace(/\r\n?/g, '\n');
  return [...new Set([text, unix, `${unix}\n`, `${text}\r\n`])].map((spelling) => Buffer.from(spelling));
}
