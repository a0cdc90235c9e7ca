import { constants, createPublicKey, type KeyObject, verify } from 'node:crypto';
import { Problem } from './problem.js';

/** A P-256 key as SPKI is these bytes, then the point's two coordinates. */
const P256_PREFIX = Buffer.from('3059301306072a8648ce3d020106082a8648ce3d03010703420004', 'hex');
const P = 2n ** 256n - 2n ** 224n + 2n ** 192n + 2n ** 96n - 1n;
const B = 0x5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604bn;

/** The coordinates, if it is a P-256 key in that usual form. Parsing SPKI costs more than two signature checks. */
function pointOf(spki: Buffer, encoding: 'hex' | 'base64url'): { x: string; y: string } | undefined {
  const at = P256_PREFIX.length;
  if (spki.length !== at + 64 || P256_PREFIX.compare(spki, 0, at)) return undefined;
  return { x: spki.toString(encoding, at, at + 32), y: spki.toString(encoding, at + 32) };
}

/** This only refuses a useless key early. Importing the key checks it again. */
const isOnCurve = (x: bigint, y: bigint): boolean => x < P && y < P && (x * x * x - 3n * x + B - y * y) % P === 0n;

const parse = (spki: Buffer): KeyObject => createPublicKey({ key: spki, type: 'spki', format: 'der' });

interface WalletKey {
  pubKey: string;
  keyType: 'ES256' | 'RS256';
}

/** Checks a wallet's `pubKey`, and returns it as bare base64. */
export function readWalletKey(text: string): WalletKey {
  const key = usable(Buffer.from(text.replace(/-----(BEGIN|END) PUBLIC KEY-----/g, ''), 'base64'));
  if (key) return key;
  throw new Problem('unusable-key', 'pubKey: expected a P-256 key or an RSA key of 2048 to 4096 bits, as SPKI');
}

function usable(spki: Buffer): WalletKey | undefined {
  const point = pointOf(spki, 'hex');
  if (point && isOnCurve(BigInt(`0x${point.x}`), BigInt(`0x${point.y}`))) {
    return { pubKey: spki.toString('base64'), keyType: 'ES256' };
  }
  try {
    const key = parse(spki);
    // The export comes first, because it throws for the point at infinity, whose details would abort the whole process.
    const pubKey = key.export({ type: 'spki', format: 'der' }).toString('base64');
    const { namedCurve, modulusLength = 0 } = key.asymmetricKeyDetails ?? {};
    if (namedCurve === 'prime256v1') return { pubKey, keyType: 'ES256' };
    const isRsa = key.asymmetricKeyType?.startsWith('rsa') && modulusLength >= 2048 && modulusLength <= 4096;
    return isRsa ? { pubKey, keyType: 'RS256' } : undefined;
  } catch {
    return undefined;
  }
}

/** Imports what `readWalletKey` returned. */
export function importWalletKey(pubKey: string): KeyObject {
  const spki = Buffer.from(pubKey, 'base64');
  const point = pointOf(spki, 'base64url');
  return point ? createPublicKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', ...point } }) : parse(spki);
}

export function isSignedByWallet(key: KeyObject, sigAlg: string, data: Buffer, signature: Buffer): boolean {
  const holds = (options: object): boolean => verify('sha256', data, { key, ...options }, signature);
  switch (`${key.asymmetricKeyType} ${sigAlg}`) {
    case 'ec SHA256withECDSA':
      return holds({ dsaEncoding: 'der' }) || (signature.length === 64 && holds({ dsaEncoding: 'ieee-p1363' }));
    case 'rsa SHA256withRSA':
      return holds({ padding: constants.RSA_PKCS1_PADDING });
    case 'rsa SHA256withRSA/PSS':
    case 'rsa-pss SHA256withRSA/PSS':
      // A key that is marked as RSA-PSS may be restricted to another hash, and Node then throws.
      return (
        (key.asymmetricKeyDetails?.hashAlgorithm ?? 'sha256') === 'sha256' &&
        holds({ padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: key.asymmetricKeyDetails?.saltLength })
      );
    default:
      return false;
  }
}
