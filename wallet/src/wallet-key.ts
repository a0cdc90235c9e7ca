import { p256 } from '@noble/curves/nist.js';
import { toBase64 } from '#certificates/bytes';
import type { Bytes } from './bytes.js';

/** Ties the certificate to the wallet that asked for the access token. */
export interface WalletKey {
  /** SPKI, as base64. */
  pubKey: string;
  sign(data: Bytes): Promise<{ sig: string; sigAlg: string }>;
}

/** Each check-in gets a new key, so that nobody can link two check-ins. */
export async function createWalletKey(): Promise<WalletKey> {
  const pair = await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign', 'verify']);
  return {
    pubKey: toBase64(new Uint8Array(await crypto.subtle.exportKey('spki', pair.publicKey))),
    async sign(data) {
      const raw = new Uint8Array(await crypto.subtle.sign({ name: 'ECDSA', hash: 'SHA-256' }, pair.privateKey, data));
      return { sig: toBase64(p256.Signature.fromBytes(raw, 'compact').toBytes('der')), sigAlg: 'SHA256withECDSA' };
    },
  };
}
