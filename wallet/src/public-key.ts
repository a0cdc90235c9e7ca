// Turns a key of an identity document into one that WebCrypto can use.
import { importX509 } from 'jose/key/import';
import { toBase64, toHex } from '#certificates/bytes';
import type { PublicJwk } from '#identity/document';
import { type Bytes, fromBase64 } from './bytes.js';

/** The object identifier id-RSASSA-PSS, 1.2.840.113549.1.1.10. */
const RSA_PSS = '2a864886f70d01010a';
const SEQUENCE = 0x30;

/** The key's own certificate, as base64 DER. */
export const certificateOf = ({ x5c }: PublicJwk): string => x5c[0] ?? '';

/** Fails unless the key is of the kind that `alg` needs. */
export async function importKey(jwk: PublicJwk, alg: string): Promise<CryptoKey> {
  const certificate = certificateOf(jwk);
  const pssKey = alg === 'PS256' && rsaPssKeyOf(fromBase64(certificate));
  if (pssKey) return crypto.subtle.importKey('jwk', pssKey, { name: 'RSA-PSS', hash: 'SHA-256' }, false, ['verify']);
  return importX509(`-----BEGIN CERTIFICATE-----\n${certificate}\n-----END CERTIFICATE-----`, alg);
}

/** WebCrypto refuses a certificate's key that is marked as RSA-PSS, but takes the same numbers as a JWK. */
function rsaPssKeyOf(der: Bytes): JsonWebKey | undefined {
  const [certificate] = sequencesIn(der);
  const [signedPart] = sequencesIn(certificate);
  // The key follows the signature's algorithm, the issuer, the validity and the subject (RFC 5280, 4.1).
  const [algorithm, key] = elementsIn(sequencesIn(signedPart)[4]);
  const [identifier] = elementsIn(algorithm?.content);
  if (!key || !identifier || toHex(identifier.content) !== RSA_PSS) return undefined;
  // A bit string begins with its count of unused bits.
  const [n, e] = elementsIn(sequencesIn(key.content.subarray(1))[0]).map(({ content }) => toJwkNumber(content));
  return { kty: 'RSA', n, e };
}

const toJwkNumber = (integer: Bytes): string =>
  toBase64(integer.subarray(integer[0] === 0 ? 1 : 0))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

const sequencesIn = (der: Bytes | undefined): Bytes[] =>
  elementsIn(der).flatMap(({ tag, content }) => (tag === SEQUENCE ? [content] : []));

/** Splits one level of DER. An ASN.1 library would add tens of kilobytes to the check-in page for this alone. */
function elementsIn(der: Bytes = new Uint8Array()): { tag: number; content: Bytes }[] {
  const elements = [];
  for (let rest = der; rest.length >= 2; ) {
    const [tag = 0, size = 0] = rest;
    const start = size < 0x80 ? 2 : 2 + size - 0x80;
    const length = size < 0x80 ? size : rest.subarray(2, start).reduce((sum, byte) => sum * 256 + byte, 0);
    elements.push({ tag, content: rest.subarray(start, start + length) });
    rest = rest.subarray(start + length);
  }
  return elements;
}
