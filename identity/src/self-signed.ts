import 'reflect-metadata';
import { createPublicKey, generateKeyPair, type KeyObject, webcrypto, X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { promisify } from 'node:util';
import * as x509 from '#bundled/@peculiar/x509';

export interface CertificateFields {
  /** A distinguished name, such as `C=DE, CN=Signer`. */
  subject: string;
  notBefore: Date;
  notAfter: Date;
  /** Extended key usages, as OIDs. */
  usages?: string[];
  /** For TLS: the names and addresses that the certificate is for. */
  hosts?: string[];
}

const generate = promisify(generateKeyPair);

export async function generateKey(type: 'ec' | 'rsa'): Promise<KeyObject> {
  const pair = type === 'ec' ? generate('ec', { namedCurve: 'P-256' }) : generate('rsa', { modulusLength: 3072 });
  return (await pair).privateKey;
}

/** Identity documents and trust lists carry keys as certificates, so even a key that nobody vouches for needs one. */
export async function selfSign(key: KeyObject, fields: CertificateFields): Promise<X509Certificate> {
  const algorithm =
    key.asymmetricKeyType === 'ec'
      ? { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' }
      : { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' };
  const pkcs8 = key.export({ type: 'pkcs8', format: 'der' });
  const spki = createPublicKey(key).export({ type: 'spki', format: 'der' });
  const keys = {
    privateKey: await webcrypto.subtle.importKey('pkcs8', pkcs8, algorithm, false, ['sign']),
    publicKey: await webcrypto.subtle.importKey('spki', spki, algorithm, true, ['verify']),
  };

  const { subject: name, notBefore, notAfter, usages, hosts } = fields;
  const extensions: x509.Extension[] = [];
  if (usages) extensions.push(new x509.ExtendedKeyUsageExtension(usages));
  if (hosts) {
    const names = hosts.map((value) => ({ type: isIP(value) ? ('ip' as const) : ('dns' as const), value }));
    extensions.push(new x509.SubjectAlternativeNameExtension(names));
  }
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name,
    notBefore,
    notAfter,
    keys,
    signingAlgorithm: algorithm,
    extensions,
  });
  return new X509Certificate(Buffer.from(certificate.rawData));
}
