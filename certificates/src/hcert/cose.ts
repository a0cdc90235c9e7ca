// COSE_Sign1, RFC 9052.
import { type Cbor, decodeCbor } from './cbor.js';

export interface Sign1 {
  alg: number | undefined;
  /** Base64. */
  kid: string | undefined;
  /** If the kid is not signed, the holder can put another kid in its place and leave the signature valid. */
  kidIsSigned: boolean;
  kidIsText: boolean;
  protectedHeader: Uint8Array;
  /** The claims, still encoded: they are not to be read before the signature holds. */
  content: Uint8Array;
  signature: Uint8Array;
}

const Header = { alg: 1, kid: 4 } as const;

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

/** What the issuer signed, in pieces: `["Signature1", protected header, no external data, content]`. */
export function signedPieces({ protectedHeader, content }: Sign1): Uint8Array[] {
  return [
    CONTEXT,
    bytesHead(protectedHeader.length),
    protectedHeader,
    bytesHead(0),
    bytesHead(content.length),
    content,
  ];
}

/** No part of a certificate reaches 64 KiB, so two bytes of length are enough. */
function bytesHead(length: number): Uint8Array {
  if (length < 24) return Uint8Array.of(0x40 + length);
  return length < 256 ? Uint8Array.of(0x58, length) : Uint8Array.of(0x59, length >> 8, length & 0xff);
}

/** The issuers of WHO's links write the base64 itself, where the bytes belong. */
function readKid(kid: Cbor | undefined): string | undefined {
  if (isBytes(kid)) return btoa(kid.reduce((text, byte) => text + String.fromCharCode(byte), ''));
  return typeof kid === 'string' ? kid : undefined;
}
