import { constants, createPublicKey, ECDH, KeyObject, verify, webcrypto } from 'node:crypto';
import { Problem } from './problem.js';

/** A P-256 key as SPKI is these bytes, then the uncompressed point. */
const P256_PREFIX = Buffer.from('3059301306072a8648ce3d020106082a8648ce3d030107034200', 'hex');
const P256 = { name: 'ECDSA', namedCurve: 'P-256' };

const pointOf = (spki: Buffer): Buffer | undefined =>
  spki.length === P256_PREFIX.length + 65 && P256_PREFIX.equals(spki.subarray(0, P256_PREFIX.length))
    ? spki.subarray(P256_PREFIX.length)
    : undefined;

const parse = (spki: Buffer): KeyObject => createPublicKey({ key: spki, type: 'spki', format: 'der' });

/** Checks a wallet's `pubKey`, and returns it as bare base64. */
export function readWalletKey(text: string): { pubKey: string; keyType: 'ES256' | 'RS256' } {
  const spki = Buffer.from(text.replace(/-----(BEGIN|END) PUBLIC KEY-----/g, ''), 'base64');
  const keyType = typeOf(spki);
  if (keyType) return { pubKey: spki.toString('base64'), keyType };
  throw new Problem('unusable-key', 'pubKey: expected a P-256 key or an RSA key of 2048 to 4096 bits, as SPKI');
}

function typeOf(spki: Buffer): 'ES256' | 'RS256' | undefined {
  try {
    // Parsing SPKI costs two signature checks; testing that the point is on the curve, a sixth of one.
    const point = pointOf(spki);
    if (point && ECDH.convertKey(point, 'prime256v1')) return 'ES256';

    const { asymmetricKeyType, asymmetricKeyDetails: { namedCurve, modulusLength = 0 } = {} } = parse(spki);
    if (namedCurve === 'prime256v1') return 'ES256';
    return asymmetricKeyType === 'rsa' && modulusLength >= 2048 && modulusLength <= 4096 ? 'RS256' : undefined;
  } catch {
    return undefined;
  }
}

/** Imports what `readWalletKey` returned. A raw point takes a quarter of the time of SPKI. */
export async function importWalletKey(pubKey: string): Promise<KeyObject> {
  const spki = Buffer.from(pubKey, 'base64');
  const point = pointOf(spki);
  return point ? KeyObject.from(await webcrypto.subtle.importKey('raw', point, P256, true, ['verify'])) : parse(spki);
}

export function isSignedByWallet(key: KeyObject, sigAlg: string, data: Buffer, signature: Buffer): boolean {
  const holds = (options: object): boolean => verify('sha256', data, { key, ...options }, signature);
  switch (`${key.asymmetricKeyType} ${sigAlg}`) {
    case 'ec SHA256withECDSA':
      return holds({ dsaEncoding: 'der' }) || (signature.length === 64 && holds({ dsaEncoding: 'ieee-p1363' }));
    case 'rsa SHA256withRSA':
      return holds({ padding: constants.RSA_PKCS1_PADDING });
    case 'rsa SHA256withRSA/PSS':
      return holds({ padding: constants.RSA_PKCS1_PSS_PADDING });
    default:
      return false;
  }
}
