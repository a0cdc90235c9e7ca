import { openAesGcm } from '#shared/aes-gcm';
import { unwrapKey } from './rsa-oaep.js';
import type { Scheme } from './scheme.js';

export const rsaGcm: Scheme = {
  keyPurpose: 'rsa',
  authenticated: true,
  async open({ encKey, ciphertext, nonce }, privateKey) {
    return openAesGcm(await unwrapKey(encKey, privateKey), nonce, ciphertext);
  },
};
