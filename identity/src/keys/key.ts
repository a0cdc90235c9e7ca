import { createPrivateKey, createSecretKey, type KeyObject, type X509Certificate } from 'node:crypto';
import { readCertificates, readPem, withErrorKey } from '#shared/server/tls';
import type { PublicJwk } from '../document.js';
import { toJwk } from '../entries.js';
import { keyFile, type ListedKey, type Purpose } from './manifest.js';

export interface KeyPair extends ListedKey {
  kid: string;
  privateKey: KeyObject;
  publicKey: KeyObject;
  certificate: X509Certificate;
  jwk: PublicJwk;
}

export interface StorageKey extends ListedKey {
  secret: KeyObject;
}

export type KeyFor<P extends Purpose> = P extends 'storage' ? StorageKey : KeyPair;

export function readKey(folder: string, listed: ListedKey): KeyPair | StorageKey {
  const file = keyFile(folder, listed);
  return withErrorKey(`keys: ${file}`, () => {
    if (listed.purpose === 'storage') return { ...listed, secret: toSecret(readPem(file)) };
    const privateKey = createPrivateKey(readPem(file));
    const [certificate] = readCertificates(file);
    checkKeyPair(listed.purpose, privateKey, certificate);
    const jwk = toJwk(certificate, listed.purpose === 'signing' ? 'sig' : 'enc');
    return { ...listed, kid: jwk.kid, privateKey, publicKey: certificate.publicKey, certificate, jwk };
  });
}

function toSecret(text: string): KeyObject {
  const bytes = Buffer.from(text, 'base64');
  if (bytes.length !== 32) throw new Error('expected 32 bytes as base64');
  return createSecretKey(bytes);
}

export function checkKeyPair(purpose: Purpose, key: KeyObject, certificate?: X509Certificate): void {
  const { namedCurve, modulusLength = 0 } = key.asymmetricKeyDetails ?? {};
  if (purpose === 'rsa') {
    if (key.asymmetricKeyType !== 'rsa' || modulusLength < 3072)
      throw new Error('expected an RSA key of at least 3072 bits');
  } else if (namedCurve !== 'prime256v1') throw new Error('expected a P-256 key');
  if (certificate && !certificate.checkPrivateKey(key)) throw new Error('the certificate is for another key');
}
