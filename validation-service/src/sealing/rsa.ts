// The two schemes that wrap an AES key with RSA-OAEP.
import { createDecipheriv, type KeyObject, webcrypto } from 'node:crypto';
import { openAesGcm } from '#shared/aes-gcm';
import { oncePer } from '#shared/once-per';
import type { Scheme } from './scheme.js';

const OAEP = { name: 'RSA-OAEP', hash: 'SHA-256' };

const toCryptoKey = oncePer((key: KeyObject) =>
  webcrypto.subtle.importKey('pkcs8', key.export({ type: 'pkcs8', format: 'der' }), OAEP, false, ['decrypt']),
);

/** This uses WebCrypto because it runs on the thread pool: `privateDecrypt` would hold the event loop for 2 ms. */
async function unwrapKey(encKey: Buffer, privateKey: KeyObject): Promise<Buffer> {
  return Buffer.from(await webcrypto.subtle.decrypt(OAEP, await toCryptoKey(privateKey), encKey));
}

export const rsaGcm: Scheme = {
  keyPurpose: 'rsa',
  authenticated: true,
  async open({ encKey, ciphertext, nonce }, privateKey) {
    return openAesGcm(await unwrapKey(encKey, privateKey), nonce, ciphertext);
  },
};

export const rsaCbc: Scheme = {
  keyPurpose: 'rsa',
  authenticated: false,
  async open({ encKey, ciphertext, nonce }, privateKey) {
    const decipher = createDecipheriv('aes-256-cbc', await unwrapKey(encKey, privateKey), nonce);
    return Buffer.concat([decipher.update(ciphertext), decipher.final()]);
  },
};
