import { type KeyObject, webcrypto } from 'node:crypto';
import { oncePer } from '#shared/once-per';

const OAEP = { name: 'RSA-OAEP', hash: 'SHA-256' };

const toCryptoKey = oncePer((key: KeyObject) =>
  webcrypto.subtle.importKey('pkcs8', key.export({ type: 'pkcs8', format: 'der' }), OAEP, false, ['decrypt']),
);

/** WebCrypto, because it runs on the thread pool: `privateDecrypt` would hold the event loop for 2 ms. */
export async function unwrapKey(encKey: Buffer, privateKey: KeyObject): Promise<Buffer> {
  return Buffer.from(await webcrypto.subtle.decrypt(OAEP, await toCryptoKey(privateKey), encKey));
}
