// The files with which an operator pins who must have signed a source's data.
import { type KeyObject, X509Certificate } from 'node:crypto';
import { InputError } from '#shared/errors';
import { isObject } from '#shared/json';
import { decodeText } from '#shared/text';
import { parseCertificate } from './certificate.js';
import { type ListFile, toListFile } from './format.js';
import { isDer } from './formats/der.js';
import { pemBlocks } from './formats/pem.js';
import { keyFromNumbers, keyFromSpki } from './key.js';
import { arrayOf, bytesOf, membersOf } from './members.js';

/** Reads one public key: a key or certificate as PEM, DER or bare base64, a JWK, a JWKS or a DID document. */
export function readPinnedKey(bytes: Uint8Array): KeyObject {
  const file = toListFile(bytes);
  if (/PRIVATE KEY-----/.test(file.text)) throw new InputError('it is a private key: pin the public one');
  const [key, ...others] = keysOf(file);
  if (!key) throw new InputError('it holds no public key or certificate (PEM, DER, base64, JWK or DID document)');
  if (others.length) throw new InputError(`it holds ${others.length + 1} keys: keep only the one that signs`);
  return key;
}

function keysOf({ bytes, text, json }: ListFile): KeyObject[] {
  if (isObject(json)) return jwksOf(json).map(keyFromJwk);
  if (text.includes('-----BEGIN '))
    return pemBlocks(text).map(({ body }) => keyFromDer(bytesOf(body, 'the PEM block')));
  if (/^M[\w+/=\s-]+$/.test(text)) return [keyFromDer(bytesOf(text, 'the key'))];
  return isDer(bytes) ? [keyFromDer(Buffer.from(bytes))] : [];
}

function jwksOf(json: Record<string, unknown>): unknown[] {
  if (json.kty) return [json];
  if (json.keys) return arrayOf(json.keys, 'keys');
  return arrayOf(json.verificationMethod ?? [], 'verificationMethod').map((method) => membersOf(method).publicKeyJwk);
}

function keyFromJwk(jwk: unknown): KeyObject {
  const { x5c } = membersOf(jwk);
  return Array.isArray(x5c) ? keyFromDer(bytesOf(x5c[0], 'x5c')) : keyFromNumbers(membersOf(jwk));
}

function keyFromDer(der: Buffer): KeyObject {
  try {
    return parseCertificate(der).key;
  } catch {
    return keyFromSpki(der);
  }
}

/** Reads one certificate, and gives it as base64 DER. */
export function readTrustAnchor(bytes: Buffer): string {
  const text = decodeText(bytes);
  const blocks = text.includes('-----BEGIN ') ? pemBlocks(text).map(({ body }) => body) : [text];
  if (blocks.length > 1) throw new InputError(`it holds ${blocks.length} PEM blocks: keep only the trust anchor`);
  try {
    return new X509Certificate(isDer(bytes) ? bytes : Buffer.from(blocks[0] ?? '', 'base64')).raw.toString('base64');
  } catch {
    throw new InputError('not a certificate (PEM, DER or base64)');
  }
}
