import { type KeyObject, verify } from 'node:crypto';
import { InputError } from '#shared/errors';

export const unsigned = (): InputError => new InputError('a key is pinned, but the list carries no signature');
export const wronglySigned = (): InputError => new InputError("the list's signature does not match the pinned key");

/** ECDSA or RSA with SHA-256. The pinned key decides which, never the list. */
export function isSignedBy(
  key: KeyObject,
  message: Uint8Array,
  signature: Uint8Array,
  dsaEncoding: 'der' | 'ieee-p1363' = 'ieee-p1363',
): boolean {
  try {
    return verify('sha256', message, { key, dsaEncoding }, signature);
  } catch {
    return false;
  }
}
