import { createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';
import type { Signer } from '#judging/signer';
import { InputError } from '#shared/errors';
import { bytesOf } from './members.js';

const COORDINATE_BYTES: Record<string, number> = { 'P-256': 32, 'P-384': 48, 'P-521': 66 };

export function signerFromKey(key: KeyObject, known: Omit<Signer, 'publicKey'>): Signer {
  const { kid, country, notBefore, notAfter, usages } = known;
  return {
    kid,
    publicKey: key.export({ type: 'spki', format: 'der' }).toString('base64'),
    ...(country && { country }),
    ...(notBefore !== undefined && { notBefore }),
    ...(notAfter !== undefined && { notAfter }),
    ...(usages && { usages }),
  };
}

export function keyFromSpki(der: Buffer): KeyObject {
  try {
    return createPublicKey({ key: der, format: 'der', type: 'spki' });
  } catch (cause) {
    throw new InputError('the public key is damaged', { cause });
  }
}

/** Reads a JWK's numbers as lists really write them: in either base64 alphabet, with a leading zero more or less. */
export function keyFromNumbers({ crv, x, y, n, e }: Record<string, unknown>): KeyObject {
  const size = COORDINATE_BYTES[String(crv)];
  if (!n && !size) throw new InputError('the key is neither RSA nor on a known curve');
  const key: JsonWebKey = n
    ? { kty: 'RSA', n: toNumber(n, 'n'), e: toNumber(e, 'e') }
    : { kty: 'EC', crv: String(crv), x: toNumber(x, 'x', size), y: toNumber(y, 'y', size) };
  try {
    return createPublicKey({ key, format: 'jwk' });
  } catch (cause) {
    throw new InputError('the public key is damaged', { cause });
  }
}

function toNumber(value: unknown, name: string, size = 0): string {
  const hex = bytesOf(value, name).toString('hex');
  return Buffer.from(hex.replace(/^(00)+/, '').padStart(size * 2, '0'), 'hex').toString('base64url');
}
