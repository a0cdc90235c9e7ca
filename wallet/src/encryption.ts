// The schemes with which a certificate is encrypted for a validation service.
import { ECDH_GCM, RSA_GCM, type SchemeName } from '#shared/protocol/schemes';
import { type Bytes, utf8 } from './bytes.js';
import { setupBaseSender } from './hpke.js';
import type { Access } from './tokens.js';

type Encrypt = (publicKey: CryptoKey, plaintext: Bytes, access: Access) => Promise<{ dcc: Bytes; encKey: Bytes }>;

export interface Scheme {
  name: SchemeName;
  /** The JOSE algorithm that the service's key is imported for. */
  alg: string;
  encrypt: Encrypt;
}

/** With the access token as associated data, the ciphertext opens only under the conditions that the holder saw. */
const encryptHpke: Encrypt = async (publicKey, plaintext, { nonce, token }) => {
  const { enc, key, baseNonce } = await setupBaseSender(publicKey, nonce);
  return { dcc: await encryptGcm(key, baseNonce, plaintext, utf8(token)), encKey: enc };
};

const encryptRsa: Encrypt = async (publicKey, plaintext, { nonce }) => {
  const key = crypto.getRandomValues(new Uint8Array(32));
  const encKey = new Uint8Array(await crypto.subtle.encrypt('RSA-OAEP', publicKey, key));
  return { dcc: await encryptGcm(key, nonce, plaintext), encKey };
};

/** The preferred scheme comes first. CBC is left out, because it does not authenticate. */
export const SCHEMES: readonly Scheme[] = [
  { name: ECDH_GCM, alg: 'ECDH-ES', encrypt: encryptHpke },
  { name: RSA_GCM, alg: 'RSA-OAEP-256', encrypt: encryptRsa },
];

async function encryptGcm(key: Bytes, iv: Bytes, plaintext: Bytes, aad = new Uint8Array()): Promise<Bytes> {
  const secret = await crypto.subtle.importKey('raw', key, 'AES-GCM', false, ['encrypt']);
  return new Uint8Array(await crypto.subtle.encrypt({ name: 'AES-GCM', iv, additionalData: aad }, secret, plaintext));
}
