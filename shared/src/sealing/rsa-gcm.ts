import { openAesGcm } from '../aes-gcm.js';
import { unwrapKey } from './rsa-oaep.js';
import type { Scheme } from './scheme.js';

export const rsaGcm: Scheme = {
  keyPurpose: 'rsa',
  authenticated: true,
  async open({ encKey, ciphertext, nonce }, privateKey) {
    return openAesGcm(await unwrapKey(encKey, privateKey), nonce, ciphertext);
  },
};
