// WebCrypto answers only with promises, and judging is synchronous.
import { pow } from '@noble/curves/abstract/modular.js';
import { p256 } from '@noble/curves/nist.js';
import { bitLen, bytesToNumberBE, equalBytes, numberToBytesBE } from '@noble/curves/utils.js';
import { sha256 as digest } from '@noble/hashes/sha2.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { BitString, Constructed, fromBER, Integer, ObjectIdentifier } from 'asn1js';
import type { PublicKey } from './public-key.js';

const Oid = {
  ec: '1.2.840.10045.2.1',
  rsa: '1.2.840.113549.1.1.1',
  rsaPss: '1.2.840.113549.1.1.10',
  mgf1: '1.2.840.113549.1.1.8',
  sha256: '2.16.840.1.101.3.4.2.1',
};
const HASH_BYTES = 32;
const SALT_BYTES = 32;

export const sha256 = (input: string | Uint8Array): Uint8Array =>
  digest(typeof input === 'string' ? utf8ToBytes(input) : input);

/** Takes a SubjectPublicKeyInfo in base64. Throws if it is none. */
export function importPublicKey(spki: string): PublicKey {
  const [identifier, bits] = itemsOf(fromBER(Uint8Array.from(atob(spki), (byte) => byte.charCodeAt(0))).result);
  const [type, ...parameters] = leavesOf(identifier);
  if (!(bits instanceof BitString)) throw new Error('not a public key');
  const key = bits.valueBlock.valueHexView;

  if (type === Oid.ec) {
    // A point of any other curve throws here.
    p256.Point.fromBytes(key).assertValidity();
    return {
      algorithm: 'ES256',
      signatureLength: 64,
      // Issuers do not normalise s, and Node does not ask them to.
      verifies: (signed, signature) => p256.verify(signature, signed, key, { lowS: false }),
    };
  }
  const [modulus, exponent] = leavesOf(fromBER(key).result);
  const isRsa = type === Oid.rsa || (type === Oid.rsaPss && allowsPs256(parameters));
  if (!isRsa || typeof modulus !== 'bigint' || typeof exponent !== 'bigint') {
    throw new Error('neither a P-256 nor an RSA key');
  }
  return {
    algorithm: 'PS256',
    signatureLength: Math.ceil(bitLen(modulus) / 8),
    verifies(signed, signature) {
      const number = bytesToNumberBE(signature);
      return number < modulus && isPssEncoding(pow(number, exponent, modulus), bitLen(modulus) - 1, signed);
    },
  };
}

const itemsOf = (block: unknown): unknown[] => (block instanceof Constructed ? block.valueBlock.value : []);

/** The object identifiers and unsigned integers in a structure, in their order. */
function leavesOf(block: unknown): (string | bigint)[] {
  if (block instanceof ObjectIdentifier) return [block.getValue()];
  if (block instanceof Integer) return [bytesToNumberBE(block.valueBlock.valueHexView)];
  return itemsOf(block).flatMap(leavesOf);
}

/** An RSA-PSS key may be tied to a hash, a mask function with its hash, and a shortest salt (RFC 4055, 3.1). */
function allowsPs256([hash, mask, maskHash, salt = 20n]: (string | bigint)[]): boolean {
  if (hash === undefined) return true;
  return hash === Oid.sha256 && mask === Oid.mgf1 && maskHash === Oid.sha256 && Number(salt) <= SALT_BYTES;
}

/** EMSA-PSS-VERIFY of RFC 8017, 9.1.2, with SHA-256 and a salt of 32 bytes. All its inputs are public. */
function isPssEncoding(number: bigint, bits: number, message: Uint8Array): boolean {
  const length = Math.ceil(bits / 8);
  const blockLength = length - HASH_BYTES - 1;
  const separatorAt = blockLength - SALT_BYTES - 1;
  if (separatorAt < 0 || bitLen(number) > bits) return false;
  const encoded = numberToBytesBE(number, length);
  const hash = encoded.subarray(blockLength, -1);

  const mask = mgf1(hash, blockLength);
  const usedBits = 0xff >> (8 * length - bits);
  const block = mask.map((byte, at) => (byte ^ (encoded[at] ?? 0)) & (at === 0 ? usedBits : 0xff));
  const salt = block.subarray(separatorAt + 1);
  return (
    encoded.at(-1) === 0xbc &&
    block.subarray(0, separatorAt).every((byte) => byte === 0) &&
    block[separatorAt] === 1 &&
    equalBytes(hash, digest(concatBytes(new Uint8Array(8), digest(message), salt)))
  );
}

function mgf1(seed: Uint8Array, length: number): Uint8Array {
  const blocks = Array.from({ length: Math.ceil(length / HASH_BYTES) }, (_, counter) =>
    digest(concatBytes(seed, numberToBytesBE(counter, 4))),
  );
  return concatBytes(...blocks).subarray(0, length);
}
