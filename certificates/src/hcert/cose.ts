// COSE_Sign1, RFC 9052.
import { allocate } from '../bytes.js';
import { type Cbor, decodeCbor } from './cbor.js';

export interface Sign1 {
  alg: number | undefined;
  /** Base64. */
  kid: string | undefined;
  kidIsSigned: boolean;
  kidIsText: boolean;
  protectedHeader: Uint8Array;
  /** The claims, still encoded: they are not to be read before the signature holds. */
  content: Uint8Array;
  signature: Uint8Array;
}

const Header = { alg: 1, kid: 4 } as const;

/** Real ones have eight. */
const MAX_KID_BYTES = 1024;

const isBytes = (value: Cbor | undefined): value is Uint8Array => value instanceof Uint8Array;

export function readSign1(bytes: Uint8Array): Sign1 | undefined {
  const message = decodeCbor(bytes);
  if (!Array.isArray(message) || message.length !== 4) return undefined;
  const [protectedHeader, unprotected, content, signature] = message;
  if (!isBytes(protectedHeader) || !isBytes(content) || !isBytes(signature)) return undefined;
  const signed = protectedHeader.length > 0 ? decodeCbor(protectedHeader) : new Map();
  if (!(signed instanceof Map) || !(unprotected instanceof Map)) return undefined;

  const alg = signed.get(Header.alg) ?? unprotected.get(Header.alg);
  const kid = signed.get(Header.kid) ?? unprotected.get(Header.kid);
  return {
    alg: typeof alg === 'number' ? alg : undefined,
    kid: readKid(kid),
    kidIsSigned: kid === signed.get(Header.kid),
    kidIsText: typeof kid === 'string',
    protectedHeader,
    content,
    signature,
  };
}

/** The CBOR head of an array of four items, followed by its first item. */
const CONTEXT = Uint8Array.of(0x84, 0x6a, ...new TextEncoder().encode('Signature1'));
const NO_BYTES = new Uint8Array(0);

/** What the issuer signed: `["Signature1", protected header, no external data, content]`. */
export function signedBytes({ protectedHeader, content }: Sign1): Uint8Array {
  const signed = allocate(CONTEXT.length + 7 + protectedHeader.length + content.length);
  signed.set(CONTEXT);
  let at = CONTEXT.length;
  for (const bytes of [protectedHeader, NO_BYTES, content]) {
    // No part of a certificate reaches 64 KiB, so two bytes of length are enough.
    const { length } = bytes;
    if (length >= 24) signed[at++] = length < 256 ? 0x58 : 0x59;
    if (length >= 256) signed[at++] = length >> 8;
    signed[at++] = length < 24 ? 0x40 + length : length;
    signed.set(bytes, at);
    at += length;
  }
  return signed.subarray(0, at);
}

/** The issuers of WHO's links write the base64 itself, where the bytes belong. */
function readKid(kid: Cbor | undefined): string | undefined {
  if (isBytes(kid)) return kid.length > MAX_KID_BYTES ? undefined : btoa(Reflect.apply(String.fromCharCode, null, kid));
  return typeof kid === 'string' ? kid : undefined;
}
