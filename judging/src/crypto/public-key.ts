import type { SignatureAlgorithm } from '#certificates/envelope';

/** What `#crypto` makes of a signer's key, in Node and in a browser alike. */
export interface PublicKey {
  algorithm: SignatureAlgorithm;
  /** In bytes. */
  signatureLength: number;
  /** It may throw instead of answering no. */
  verifies(signed: Uint8Array, signature: Uint8Array): boolean;
}
