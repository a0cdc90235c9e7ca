import { constants, createPublicKey, hash, verify } from 'node:crypto';
import type { PublicKey } from './public-key.js';

/** By way of text, the bytes come from Node's pool of buffers, which is faster than a buffer of their own. */
export const sha256 = (input: string | Uint8Array): Uint8Array =>
  Buffer.from(hash('sha256', input, 'binary'), 'binary');

/** Takes a SubjectPublicKeyInfo in base64. Throws if it is none. */
export function importPublicKey(spki: string): PublicKey {
  const key = createPublicKey({ key: Buffer.from(spki, 'base64'), format: 'der', type: 'spki' });
  const { namedCurve, modulusLength = 0 } = key.asymmetricKeyDetails ?? {};
  if (namedCurve === 'prime256v1') {
    const options = { key, dsaEncoding: 'ieee-p1363' } as const;
    return {
      algorithm: 'ES256',
      signatureLength: 64,
      verifies: (signed, signature) => verify('sha256', signed, options, signature),
    };
  }
  if (!key.asymmetricKeyType?.startsWith('rsa')) throw new Error('neither a P-256 nor an RSA key');
  const options = { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
  return {
    algorithm: 'PS256',
    signatureLength: Math.ceil(modulusLength / 8),
    verifies: (signed, signature) => verify('sha256', signed, options, signature),
  };
}
