// RFC 9180 in base mode, single shot: DHKEM(P-256, HKDF-SHA256), HKDF-SHA256, AES-256-GCM. The names are the RFC's.
import { p256 } from '@noble/curves/nist.js';
import { type Bytes, utf8 } from './bytes.js';

type Part = string | Iterable<number>;

const concat = (...parts: Part[]): Bytes =>
  Uint8Array.from(parts.flatMap((part) => [...(typeof part === 'string' ? utf8(part) : part)]));

const KEM = concat('KEM', [0, 0x10]);
const SUITE = concat('HPKE', [0, 0x10], [0, 1], [0, 2]);
const MODE_BASE = [0];
/** To HMAC this is the empty salt, which WebCrypto will not take as a key. */
const NO_SALT = new Uint8Array(32);

async function hmac(key: Bytes, data: Bytes): Promise<Bytes> {
  const secret = await crypto.subtle.importKey('raw', key, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  return new Uint8Array(await crypto.subtle.sign('HMAC', secret, data));
}

const labeledExtract = (suite: Bytes, salt: Bytes, label: string, ikm: Part) =>
  hmac(salt, concat('HPKE-v1', suite, label, ikm));

/** Nothing here needs more than 32 bytes, which is one block of HKDF. */
const labeledExpand = async (suite: Bytes, prk: Bytes, label: string, info: Bytes, length: number) =>
  (await hmac(prk, concat([0, length], 'HPKE-v1', suite, label, info, [1]))).slice(0, length);

async function encap(pkR: Bytes): Promise<{ sharedSecret: Bytes; enc: Bytes }> {
  const skE = p256.utils.randomSecretKey();
  const enc = Uint8Array.from(p256.getPublicKey(skE, false));
  const dh = p256.getSharedSecret(skE, pkR, true).subarray(1);
  const prk = await labeledExtract(KEM, NO_SALT, 'eae_prk', dh);
  return { sharedSecret: await labeledExpand(KEM, prk, 'shared_secret', concat(enc, pkR), 32), enc };
}

async function keySchedule(sharedSecret: Bytes, info: Bytes): Promise<{ key: Bytes; baseNonce: Bytes }> {
  const pskIdHash = await labeledExtract(SUITE, NO_SALT, 'psk_id_hash', '');
  const context = concat(MODE_BASE, pskIdHash, await labeledExtract(SUITE, NO_SALT, 'info_hash', info));
  const secret = await labeledExtract(SUITE, sharedSecret, 'secret', '');
  return {
    key: await labeledExpand(SUITE, secret, 'key', context, 32),
    baseNonce: await labeledExpand(SUITE, secret, 'base_nonce', context, 12),
  };
}

/** The RFC's SetupBaseS. It gives the key and nonce for one message, and `enc` for the recipient. */
export async function setupBaseSender(
  publicKey: CryptoKey,
  info: Bytes,
): Promise<{ enc: Bytes; key: Bytes; baseNonce: Bytes }> {
  const { sharedSecret, enc } = await encap(new Uint8Array(await crypto.subtle.exportKey('raw', publicKey)));
  return { enc, ...(await keySchedule(sharedSecret, info)) };
}
