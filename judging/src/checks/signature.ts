import { constants, type KeyObject, verify } from 'node:crypto';
import { type Sign1, signedPieces } from '#certificates/hcert/cose';
import type { TrustedSigner } from '../snapshot.js';

interface Algorithm {
  verifies(signed: Uint8Array, signature: Uint8Array, key: KeyObject): boolean;
  /** The part of a signature that its holder cannot change, and by which it is therefore revoked. */
  fixedPart(signature: Uint8Array): Uint8Array;
}

const ES256: Algorithm = {
  verifies: (signed, signature, key) =>
    key.asymmetricKeyDetails?.namedCurve === 'prime256v1' &&
    signature.length === 64 &&
    verify('sha256', signed, { key, dsaEncoding: 'ieee-p1363' }, signature),
  // Only r: anyone can negate s and still have a valid signature.
  fixedPart: (signature) => signature.subarray(0, 32),
};

const PS256: Algorithm = {
  // OpenSSL would accept a signature without its leading zero, which has another hash and so would escape revocation.
  verifies: (signed, signature, key) =>
    key.asymmetricKeyType?.startsWith('rsa') === true &&
    signature.length === Math.ceil((key.asymmetricKeyDetails?.modulusLength ?? 0) / 8) &&
    verify('sha256', signed, { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 }, signature),
  fixedPart: (signature) => signature,
};

/** The two that Annex IV allows, by their COSE numbers. */
const ALGORITHMS = new Map<number | undefined, Algorithm>([
  [-7, ES256],
  [-37, PS256],
]);

export function isSignedBy(message: Sign1, signer: TrustedSigner): boolean {
  const [algorithm, key] = [ALGORITHMS.get(message.alg), signer.key()];
  if (!algorithm || !key) return false;
  try {
    return algorithm.verifies(Buffer.concat(signedPieces(message)), message.signature, key);
  } catch {
    return false; // An RSA key can be tied to other parameters.
  }
}

export const fixedPartOfSignature = ({ alg, signature }: Sign1): Uint8Array =>
  ALGORITHMS.get(alg)?.fixedPart(signature) ?? signature;
