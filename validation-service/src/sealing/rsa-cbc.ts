import { createDecipheriv } from 'node:crypto';
import { unwrapKey } from './rsa-oaep.js';
import type { Scheme } from './scheme.js';

export const rsaCbc: Scheme = {
  keyPurpose: 'rsa',
  authenticated: false,
  async open({ encKey, ciphertext, nonce }, privateKey) {
    const decipher = createDecipheriv('aes-256-cbc', await unwrapKey(encKey, privateKey), nonce);
    return Buffer.concat([decipher.update(ciphertext), decipher.final()]);
  },
};
