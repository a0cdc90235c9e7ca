import { type CipherKey, createDecipheriv } from 'node:crypto';

const TAG_BYTES = 16;

/** Opens a ciphertext that has its tag appended. Without `authTagLength`, Node would accept a shortened tag. */
export function openAesGcm(key: CipherKey, iv: Buffer, sealed: Buffer, aad = ''): Buffer {
  const decipher = createDecipheriv('aes-256-gcm', key, iv, { authTagLength: TAG_BYTES });
  decipher.setAAD(Buffer.from(aad)).setAuthTag(sealed.subarray(-TAG_BYTES));
  const plaintext = decipher.update(sealed.subarray(0, -TAG_BYTES));
  decipher.final();
  return plaintext;
}
