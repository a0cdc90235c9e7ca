import type { Credential, Format } from './credential.js';
import type { Unjudged } from './unjudged.js';

export type SignatureAlgorithm = 'ES256' | 'PS256';

/** `lenient` takes a certificate as real issuers write it, and `strict` only as its specification demands. */
export type Strictness = 'lenient' | 'strict';

/** A step in opening a text, by the identifier of its check. */
export type Stage = 'PREFIX' | 'BASE45' | 'COMPRESSION' | 'COSE' | 'JWS' | 'KID' | 'SIGNATURE' | 'CBOR' | 'SCHEMA';

/** Why a text gives no credential: the stage at which it is broken, or what it is instead. */
export type Fault = Stage | Unjudged;

/** Codes by the id of their value set. */
export type CodeLists = Readonly<Record<string, readonly string[]>>;

/** A signed message whose signature is not yet verified, and whose content is not yet read. */
export interface Envelope {
  /** As trust lists have it. */
  kid: string | undefined;
  /** An unsigned kid can be replaced by the holder, and the signature stays valid. */
  kidIsSigned: boolean;
  /** The kid is written as text, as in WHO's links. It serves to refuse a link by name, never to accept a certificate. */
  kidIsMalformed?: boolean;
  /** Undefined for one that the format does not allow. */
  algorithm: SignatureAlgorithm | undefined;
  signature: Uint8Array;
  /** What the issuer signed. */
  signed: Uint8Array;
  /** The value sets tell which disease a product is against, where its id does not. */
  read(strictness: Strictness, valueSets: CodeLists): Credential | Fault;
}

/** One kind of text, which several formats can share. */
export interface EnvelopeKind {
  formats: readonly Format[];
  /** In the order in which they are passed. */
  stages: readonly Stage[];
  matches(text: string): boolean;
  open(text: string): Envelope | Fault;
}
