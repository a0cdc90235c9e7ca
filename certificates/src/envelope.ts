import type { Credential } from './credential.js';

export type SignatureAlgorithm = 'ES256' | 'PS256';

/** `lenient` takes a certificate as real issuers write it, and `strict` only as its specification demands. */
export type Strictness = 'lenient' | 'strict';

/** The layer of a text that is broken, by the identifier of its check. */
export type EnvelopeFault = 'PREFIX' | 'BASE45' | 'COMPRESSION' | 'COSE';
export type ContentFault = 'CBOR' | 'SCHEMA';

/** A signed message whose signature is not yet verified, and whose content is not yet read. */
export interface Envelope {
  /** Base64. */
  kid: string | undefined;
  /** If it is not, the holder can put another kid in its place and leave the signature valid. */
  kidIsSigned: boolean;
  /** Undefined for one that the format does not allow. */
  algorithm: SignatureAlgorithm | undefined;
  signature: Uint8Array;
  /** What the issuer signed, in pieces that are to be joined. */
  signed: Uint8Array[];
  read(strictness: Strictness): Credential | ContentFault;
}
