// What `init` writes: two folders that point at each other and share no secret.
import { randomBytes } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { isIP } from 'node:net';
import path from 'node:path';
import type { TObject } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { DECORATOR_KEYS, DecoratorConfig } from '#decorator/config';
import { type Purpose, writePrivate } from '#identity/keys/manifest';
import { createKeyFolder, toPem, validity } from '#identity/keys/rotate';
import { generateKey, selfSign } from '#identity/self-signed';
import { createIssuer, sourcesOf } from '#issuer/folder';
import { InputError } from '#shared/errors';
import { readBaseUrl } from '#shared/server/config';
import { SERVICE_KEYS, ServiceConfig } from '#validation-service/config';
import { fillFolders } from './write-output.js';

export interface SetupOptions {
  serviceUrl: string;
  decoratorUrl: string;
  /** Whether to add a test issuer, which the service then trusts. */
  sandbox?: boolean;
}

/** The two configuration files, and the folder of a sandbox's issuer. */
interface Setup {
  service: string;
  decorator: string;
  issuer: string | undefined;
}

interface Side {
  folder: string;
  url: string;
  tls: { certificate: string; key: string };
}

const [CERTIFICATE, KEY, PEER_CERTIFICATE] = ['tls/certificate.pem', 'tls/key.pem', 'tls/peer-certificate.pem'];

/** A revocation counts within moments, as a developer expects of a test. */
const SANDBOX = { sandbox: true, ...sourcesOf('../issuer'), refreshSeconds: 2, publish: true };

export async function writeSetup(dir: string, options: SetupOptions): Promise<Setup> {
  const [service, decorator] = await Promise.all([
    planSide(path.join(dir, 'validation-service'), readBaseUrl('--service-url', options.serviceUrl)),
    planSide(path.join(dir, 'decorator'), readBaseUrl('--decorator-url', options.decoratorUrl)),
  ]);
  if (service.url === decorator.url) throw new InputError('--service-url and --decorator-url must differ');
  const issuerFolder = path.join(dir, 'issuer');

  return fillFolders([service.folder, decorator.folder, ...(options.sandbox ? [issuerFolder] : [])], async () => {
    const written = await Promise.all([
      writeSide(service, decorator, SERVICE_KEYS, ServiceConfig, {
        providers: [{ identity: `${decorator.url}/identity` }],
        ...(options.sandbox && SANDBOX),
      }),
      writeSide(decorator, service, DECORATOR_KEYS, DecoratorConfig, {
        name: 'Example provider',
        consent: 'Please agree to have your certificate checked for this booking. We learn only the verdict.',
        privacyUrl: 'https://example.com/privacy',
        apiKeys: [randomBytes(32).toString('base64url')],
        validationServices: [
          { name: 'Example validation service', url: service.url, certificates: [PEER_CERTIFICATE] },
        ],
      }),
      options.sandbox ? createIssuer(issuerFolder) : undefined,
    ]);
    return { service: written[0], decorator: written[1], issuer: written[2]?.folder };
  });
}

async function planSide(folder: string, url: string): Promise<Side> {
  const key = await generateKey('ec');
  const subject = `CN=dcc-validation ${path.basename(folder)}`;
  const certificate = await selfSign(key, { subject, hosts: [hostOf(url)], ...validity() });
  return { folder, url, tls: { certificate: certificate.toString(), key: toPem(key) } };
}

async function writeSide(
  own: Side,
  peer: Side,
  keys: readonly Purpose[],
  schema: TObject,
  values: object,
): Promise<string> {
  const at = (file: string): string => path.join(own.folder, file);
  await mkdir(at('tls'), { recursive: true, mode: 0o700 });
  await createKeyFolder(at('keys'), keys);
  await writePrivate(at(CERTIFICATE), own.tls.certificate);
  await writePrivate(at(KEY), own.tls.key);
  await writePrivate(at(PEER_CERTIFICATE), peer.tls.certificate);

  const given = { url: own.url, listen: listenOf(own.url), tls: tlsOf(own, peer), ...values };
  await writePrivate(at('config.json'), `${JSON.stringify(inOrder(schema, Value.Default(schema, given)), null, 2)}\n`);
  return at('config.json');
}

const hostOf = (url: string): string => new URL(url).hostname.replace(/^\[|\]$/g, '');
const isHttps = (url: string): boolean => url.startsWith('https:');

function listenOf(url: string): { host: string; port: number } {
  const host = hostOf(url);
  const isLoopback = isIP(host) && /^(127\.|::1$)/.test(host);
  return {
    host: isLoopback ? host : host === 'localhost' ? '127.0.0.1' : '0.0.0.0',
    port: Number(new URL(url).port || (isHttps(url) ? 443 : 80)),
  };
}

/** Two servers on HTTPS trust each other's self-signed certificate, and ask for it on the backend routes. */
function tlsOf(own: Side, peer: Side): object {
  const peerCa = isHttps(peer.url) ? PEER_CERTIFICATE : null;
  // The client certificate has its own keys, so that the peer still accepts it when `certificate` is replaced by a public one.
  const asClient = peerCa && { clientCertificate: CERTIFICATE, clientKey: KEY };
  return isHttps(own.url)
    ? { certificate: CERTIFICATE, key: KEY, clientCa: peerCa, peerCa, ...asClient }
    : { pinned: [CERTIFICATE], peerCa };
}

/** The keys in the order of the reference. */
function inOrder({ properties }: TObject, values: unknown): object {
  return Object.fromEntries(
    Object.entries(properties).map(([key, schema]) => {
      const value = (values as Record<string, unknown>)[key];
      return [key, schema.type === 'object' ? inOrder(schema as TObject, value) : value];
    }),
  );
}
