import type { Bytes } from '../bytes.js';
import type { Access } from '../tokens.js';

/** Encrypts a certificate to a validation service's public key. */
export type Seal = (key: CryptoKey, plaintext: Bytes, access: Access) => Promise<{ dcc: Bytes; encKey: Bytes }>;

export async function encryptGcm(key: Bytes, iv: Bytes, plaintext: Bytes, aad = new Uint8Array()): Promise<Bytes> {
  const secret = await crypto.subtle.importKey('raw', key, 'AES-GCM', false, ['encrypt']);
  return new Uint8Array(await crypto.subtle.encrypt({ name: 'AES-GCM', iv, additionalData: aad }, secret, plaintext));
}
