// HPKE (RFC 9180) in base mode: DHKEM(P-256, HKDF-SHA256), HKDF-SHA256, AES-256-GCM. Names are the RFC's.
import { createECDH, createHmac, type KeyObject } from 'node:crypto';
import { openAesGcm } from '#shared/aes-gcm';
import { oncePer } from '#shared/once-per';
import type { Scheme } from './scheme.js';

const EMPTY = Buffer.alloc(0);
const KEM_SUITE = Buffer.from('HPKE-v1KEM\x00\x10');
const HPKE_SUITE = Buffer.from('HPKE-v1HPKE\x00\x10\x00\x01\x00\x02');
const MODE_BASE = Buffer.of(0);
const UNCOMPRESSED = 4;

const hmac = (key: Buffer, ...parts: Buffer[]): Buffer =>
  createHmac('sha256', key).update(Buffer.concat(parts)).digest();

const labeledExtract = (suite: Buffer, salt: Buffer, label: string, ikm: Buffer): Buffer =>
  hmac(salt, suite, Buffer.from(label), ikm);

/** One block of HKDF-Expand, which covers every length used here. */
const labeledExpand = (suite: Buffer, prk: Buffer, label: string, info: Buffer, length: number): Buffer =>
  hmac(prk, Buffer.of(0, length), suite, Buffer.from(label), info, Buffer.of(1)).subarray(0, length);

const PSK_ID_HASH = labeledExtract(HPKE_SUITE, EMPTY, 'psk_id_hash', EMPTY);

const toRecipient = oncePer((key: KeyObject) => {
  const ecdh = createECDH('prime256v1');
  ecdh.setPrivateKey(Buffer.from(key.export({ format: 'jwk' }).d ?? '', 'base64url'));
  return { ecdh, pkRm: ecdh.getPublicKey() };
});

function decap(enc: Buffer, privateKey: KeyObject): Buffer {
  if (enc[0] !== UNCOMPRESSED) throw new Error('enc is no uncompressed point');
  const { ecdh, pkRm } = toRecipient(privateKey);
  // `computeSecret` refuses a point off the curve, which could otherwise leak the private key.
  const eaePrk = labeledExtract(KEM_SUITE, EMPTY, 'eae_prk', ecdh.computeSecret(enc));
  return labeledExpand(KEM_SUITE, eaePrk, 'shared_secret', Buffer.concat([enc, pkRm]), 32);
}

export const ecdhGcm: Scheme = {
  keyPurpose: 'ecdh',
  authenticated: true,
  open({ encKey, ciphertext, nonce, accessToken }, privateKey) {
    const context = Buffer.concat([MODE_BASE, PSK_ID_HASH, labeledExtract(HPKE_SUITE, EMPTY, 'info_hash', nonce)]);
    const secret = labeledExtract(HPKE_SUITE, decap(encKey, privateKey), 'secret', EMPTY);
    const key = labeledExpand(HPKE_SUITE, secret, 'key', context, 32);
    const baseNonce = labeledExpand(HPKE_SUITE, secret, 'base_nonce', context, 12);
    // With the token as AAD, the certificate opens only under the conditions that the traveller agreed to.
    return openAesGcm(key, baseNonce, ciphertext, accessToken);
  },
};
