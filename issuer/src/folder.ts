// A test issuer's folder: its private keys, and beside them the sources that a validation service can read.

import { createPrivateKey, hash, randomUUID, X509Certificate } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { openEnvelope } from '#certificates/formats';
import { writePrivate } from '#identity/keys/manifest';
import { toPem } from '#identity/keys/rotate';
import { kidOf } from '#identity/kid';
import { InputError } from '#shared/errors';
import { isObject } from '#shared/json';
import { DAY_MS } from '#shared/protocol/time';
import { readJson } from '#shared/server/config-file';
import { issueCertificate, type Signers } from './certificates.js';
import { SAMPLE_RULES } from './rules.js';
import { COUNTRY, createSigner, type DocumentSigner, type Format } from './signer.js';

export interface TestIssuer extends Signers {
  folder: string;
}

const MANIFEST = 'issuer.json';
const VERSION = 1;
const TRUST_FOLDERS: Record<Format, string> = { dcc: 'trust', icvp: 'icvp-trust' };
const SIGNER_LIFE_MS = 10 * 365 * DAY_MS;

const keyFile = (folder: string, format: Format): string => path.join(folder, 'keys', `${format}.pem`);
const toJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** The part of a service's configuration that trusts the issuer in `folder`. */
export const sourcesOf = (folder: string) => ({
  trust: [`${folder}/${TRUST_FOLDERS.dcc}`, { path: `${folder}/${TRUST_FOLDERS.icvp}`, signs: 'icvp' as const }],
  rules: [`${folder}/rules`],
  revocations: [`${folder}/revocations`],
});

/** The folder must be new or empty. */
export async function createIssuer(folder: string): Promise<TestIssuer> {
  const write = async (file: string, text: string): Promise<void> => {
    await mkdir(path.dirname(path.join(folder, file)), { recursive: true });
    await writeFile(path.join(folder, file), text, { flag: 'wx' });
  };
  const addSigner = async (format: Format): Promise<DocumentSigner> => {
    const signer = await createSigner({ notAfter: new Date(Date.now() + SIGNER_LIFE_MS) });
    await writePrivate(keyFile(folder, format), `${toPem(signer.key)}${signer.certificate}`);
    await write(`${TRUST_FOLDERS[format]}/signer.pem`, `${signer.certificate}`);
    return signer;
  };

  await mkdir(path.join(folder, 'revocations'), { recursive: true });
  await mkdir(path.join(folder, 'keys'), { mode: 0o700 });
  const issuer = { folder, dcc: await addSigner('dcc'), icvp: await addSigner('icvp') };
  await write('rules/NL.json', toJson(SAMPLE_RULES));
  // A service warns of a source that holds nothing, so the list starts with a certificate that nobody has.
  await revoke(issuer, issueCertificate(issuer, { familyName: 'Nobody', dateOfBirth: '1970', type: 'v' }));
  await write(MANIFEST, toJson({ version: VERSION }));
  return issuer;
}

export async function openIssuer(folder: string): Promise<TestIssuer> {
  const manifest = await readJson(path.join(folder, MANIFEST)).catch(() => undefined);
  if (!isObject(manifest)) {
    throw new InputError(
      `${folder} is no test issuer's folder: make one with "issuer init", or name the folder "issuer" in a sandbox`,
    );
  }
  if (manifest.version !== VERSION) throw new InputError(`${folder} was made by a later release`);
  return { folder, dcc: await readSigner(keyFile(folder, 'dcc')), icvp: await readSigner(keyFile(folder, 'icvp')) };
}

async function readSigner(file: string): Promise<DocumentSigner> {
  try {
    const pem = await readFile(file);
    const certificate = new X509Certificate(pem);
    return { country: COUNTRY, kid: kidOf(certificate.raw), key: createPrivateKey(pem), certificate };
  } catch {
    throw new InputError(`${file}: cannot be read as a private key with its certificate`);
  }
}

/** The revocation batch for one certificate. Undefined if the certificate names none of the issuer's signers. */
export function batchOf({ dcc, icvp }: Signers, text: string) {
  const envelope = openEnvelope(text);
  if (typeof envelope === 'string') return undefined;
  const signer = [dcc, icvp].find(({ kid }) => kid === envelope.kid);
  if (!signer) return undefined;
  // An ICVP has no identifier, so all are revoked by signature. Of an ECDSA signature, only the first half counts.
  const digest = hash('sha256', envelope.signature.subarray(0, 32), 'buffer');
  const { country, kid, certificate } = signer;
  const expires = new Date(certificate.validTo).toISOString();
  return { country, kid, expires, hashType: 'SIGNATURE', entries: [{ hash: digest.toString('base64', 0, 16) }] };
}

/** Each certificate gets a file named by its hash, so that calls cannot undo each other and a repeat changes nothing. */
export async function revoke(issuer: TestIssuer, text: string): Promise<void> {
  const batch = batchOf(issuer, text);
  if (!batch) throw new InputError('the certificate is not from this issuer');
  // The file is renamed into place, so that a running service never reads half of it.
  const draft = path.join(issuer.folder, `${randomUUID()}.new`);
  await writeFile(draft, toJson(batch));
  const name = hash('sha256', toJson(batch)).slice(0, 16);
  await rename(draft, path.join(issuer.folder, 'revocations', `${name}.json`));
}
