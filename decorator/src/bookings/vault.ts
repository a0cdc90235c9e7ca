import { createCipheriv, createHmac } from 'node:crypto';
import type { StorageKey } from '#identity/keys/key';
import type { KeyStore } from '#identity/keys/key-store';
import { openAesGcm } from '#shared/aes-gcm';
import { Problem } from '#shared/protocol/problem';
import { fewRandomBytes } from '#shared/random';

const IV_BYTES = 12;

const digestUnder = (secret: StorageKey['secret'], subject: string, value: unknown): string =>
  createHmac('sha256', secret)
    .update(JSON.stringify([subject, value]))
    .digest()
    .toString('base64url', 0, 16);

/**
 * Encrypts what the store must not read, as `{key number}.{base64 of IV, ciphertext and tag}` under AES-256-GCM.
 * The subject is the AAD, so that one traveller's data cannot be moved into another's booking.
 */
export class Vault {
  constructor(private readonly keys: KeyStore) {}

  lock(subject: string, value: unknown): string {
    const { number, secret } = this.keys.active('storage');
    const iv = fewRandomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', secret, iv).setAAD(Buffer.from(subject));
    const parts = [iv, cipher.update(JSON.stringify(value)), cipher.final(), cipher.getAuthTag()];
    return `${number}.${Buffer.concat(parts).toString('base64')}`;
  }

  /** A keyed digest, by which a value can be recognised after it has been erased. It changes with the storage key. */
  digest(subject: string, value: unknown): string {
    return digestUnder(this.keys.active('storage').secret, subject, value);
  }

  /** As `digest`, and then the same under each other storage key that has not retired. */
  digests(subject: string, value: unknown): string[] {
    const keys = new Set([this.keys.active('storage'), ...this.keys.accepted('storage')]);
    return [...keys].map(({ secret }) => digestUnder(secret, subject, value));
  }

  unlock<T>(subject: string, locked: string): T {
    const [number, base64 = ''] = locked.split('.');
    const bytes = Buffer.from(base64, 'base64');
    try {
      const [key] = this.keys.accepted('storage').filter((candidate) => candidate.number === Number(number));
      if (!key) throw new Error('no such key');
      const plaintext = openAesGcm(key.secret, bytes.subarray(0, IV_BYTES), bytes.subarray(IV_BYTES), subject);
      return JSON.parse(plaintext.toString());
    } catch {
      const cause = `it does not open with storage key ${Number(number)}; all instances need the same key folder`;
      throw new Problem('store-unavailable', 'The stored booking cannot be decrypted.', cause);
    }
  }
}
