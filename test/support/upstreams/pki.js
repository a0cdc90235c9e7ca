import 'reflect-metadata';
import { createPublicKey, generateKeyPairSync, webcrypto, X509Certificate } from 'node:crypto';
import * as x509 from '@peculiar/x509';
import { kidOf } from '#identity/kid';

const YEAR_MS = 365 * 86_400_000;

const algorithmOf = (key) =>
  key.asymmetricKeyType === 'ec'
    ? { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' }
    : { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' };

/** A new key with its certificate, signed by `issuer` or else by itself. */
export async function certify(subject, { issuer, keyType = 'ec', address } = {}) {
  const { privateKey: key } = generateKeyPairSync(keyType, { namedCurve: 'P-256', modulusLength: 2048 });
  const signer = issuer ?? { key, subject };
  const publicKey = new x509.PublicKey(createPublicKey(key).export({ type: 'spki', format: 'der' }));
  const pkcs8 = signer.key.export({ type: 'pkcs8', format: 'der' });
  const keyIdentifier = await x509.SubjectKeyIdentifierExtension.create(publicKey);
  const parsed = await x509.X509CertificateGenerator.create({
    subject,
    issuer: signer.subject,
    notBefore: new Date(Date.now() - 2 * YEAR_MS),
    notAfter: new Date(Date.now() + 2 * YEAR_MS),
    publicKey,
    signingKey: await webcrypto.subtle.importKey('pkcs8', pkcs8, algorithmOf(signer.key), false, ['sign']),
    signingAlgorithm: algorithmOf(signer.key),
    extensions: [
      keyIdentifier,
      new x509.BasicConstraintsExtension(!issuer),
      ...(address ? [new x509.SubjectAlternativeNameExtension([{ type: 'ip', value: address }])] : []),
    ],
  });
  const certificate = new X509Certificate(Buffer.from(parsed.rawData));
  return {
    subject,
    country: /C=(\w\w)/.exec(subject)?.[1],
    key,
    certificate,
    kid: kidOf(certificate.raw),
    keyId: Buffer.from(keyIdentifier.keyId, 'hex'),
    issuerName: Buffer.from(parsed.issuerName.toArrayBuffer()),
    pem: { cert: certificate.toString(), key: key.export({ type: 'pkcs8', format: 'pem' }) },
  };
}
