import type { KeyObject } from 'node:crypto';

/** What a wallet sends, with the session's values that it is bound to. */
interface Sealed {
  encKey: Buffer;
  ciphertext: Buffer;
  nonce: Buffer;
  accessToken: string;
}

export interface Scheme {
  keyPurpose: 'rsa' | 'ecdh';
  /** Whether a changed ciphertext is sure to be noticed. */
  authenticated: boolean;
  /** Throws if the ciphertext does not open. */
  open(sealed: Sealed, privateKey: KeyObject): Buffer | Promise<Buffer>;
}
