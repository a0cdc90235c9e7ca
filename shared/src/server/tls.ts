import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ServerOptions } from 'node:https';
import path from 'node:path';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { InputError, messageOf } from '../errors.js';
import { decodeText } from '../text.js';
import type { ServerConfig } from './config.js';

export interface Tls {
  /** Absent when serving plain HTTP. */
  server?: ServerOptions;
  /** For calls to peers. */
  client: SecureContext;
  /** The certificates that this server's public address may present, for wallets to pin. */
  pinned: X509Certificate[];
  /** Each of the server's own certificates, by its key in the configuration. */
  inUse: [string, X509Certificate][];
}

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** Runs `read`. If that fails, the error's message begins with `key`, the setting that needs mending. */
export function withErrorKey<T>(key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new InputError(`${key}: ${messageOf(error)}`);
  }
}

export const readPem = (file: string): string => decodeText(readFileSync(file));

/** A PEM chain, leaf first, or one DER certificate. */
export function readCertificates(file: string): [X509Certificate, ...X509Certificate[]] {
  const bytes = readFileSync(file);
  const [leaf = bytes, ...chain] = decodeText(bytes).match(PEM_CERTIFICATE) ?? [];
  try {
    return [new X509Certificate(leaf), ...chain.map((pem) => new X509Certificate(pem))];
  } catch {
    throw new InputError(`${file} holds no certificate`);
  }
}

export function loadTls({ tls, folder }: ServerConfig): Tls {
  const inUse: Tls['inUse'] = [];
  const certificatesAt = (key: string, file: string) =>
    withErrorKey(`tls.${key}`, () => readCertificates(path.resolve(folder, file)));
  function ownAt(key: string, file: string): ReturnType<typeof readCertificates> {
    const chain = certificatesAt(key, file);
    inUse.push([`tls.${key}`, chain[0]]);
    return chain;
  }
  const authoritiesAt = (key: 'clientCa' | 'peerCa') =>
    tls[key] ? certificatesAt(key, tls[key]).map(String) : undefined;

  function pairAt(certificateKey: 'certificate' | 'clientCertificate', keyKey: 'key' | 'clientKey') {
    const [certificateFile, keyFile] = [tls[certificateKey], tls[keyKey]];
    if (!certificateFile || !keyFile) return undefined;
    const cert = ownAt(certificateKey, certificateFile).join('');
    const key = withErrorKey(`tls.${keyKey}`, () => readPem(path.resolve(folder, keyFile)));
    withErrorKey(`tls.${keyKey}: is not the unencrypted PEM key of tls.${certificateKey}`, () =>
      createSecureContext({ cert, key }),
    );
    return { cert, key };
  }

  const own = pairAt('certificate', 'key');
  const [clientCa, peerCa] = [authoritiesAt('clientCa'), authoritiesAt('peerCa')];
  const pinned = tls.pinned.map((file, index) => ownAt(`pinned[${index}]`, file)[0]);
  return {
    // Wallets have no client certificate, so the handshake only asks for one; the backend routes require it.
    server: own && { ...own, ca: clientCa, requestCert: Boolean(clientCa), rejectUnauthorized: false },
    client: createSecureContext({
      ...(pairAt('clientCertificate', 'clientKey') ?? own),
      ca: peerCa && [...rootCertificates, ...peerCa],
    }),
    pinned: own ? [new X509Certificate(own.cert), ...pinned] : pinned,
    inUse,
  };
}
