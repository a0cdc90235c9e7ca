import { encryptGcm, type Seal } from './seal.js';

export const sealRsaGcm: Seal = async (publicKey, plaintext, { nonce }) => {
  const key = crypto.getRandomValues(new Uint8Array(32));
  const encKey = new Uint8Array(await crypto.subtle.encrypt('RSA-OAEP', publicKey, key));
  return { dcc: await encryptGcm(key, nonce, plaintext), encKey };
};
