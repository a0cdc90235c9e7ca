import { type KeyObject, randomBytes, type X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { DAY_MS } from '#shared/protocol/time';
import { generateKey, selfSign } from '../self-signed.js';
import {
  isRetired,
  keyFile,
  type ListedKey,
  type Purpose,
  readManifest,
  writeManifest,
  writePrivate,
} from './manifest.js';

export interface Rotation {
  purpose: Purpose;
  /** How long the new key is only published. */
  afterSeconds: number;
  /** How long the old keys stay once the new one is in use. */
  keepSeconds: number;
  /** The operator's own key. Without one, a key is generated. */
  key?: KeyObject;
  certificate?: X509Certificate;
}

/** A certificate lasts two years. It begins a day ago, for the sake of clocks that are behind. */
export const validity = (): { notBefore: Date; notAfter: Date } => ({
  notBefore: new Date(Date.now() - DAY_MS),
  notAfter: new Date(Date.now() + 730 * DAY_MS),
});

export const toPem = (key: KeyObject): string => key.export({ type: 'pkcs8', format: 'pem' }).toString();

export async function createKeyFolder(folder: string, purposes: readonly Purpose[]): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const firstKeys = purposes.map((purpose) => addKey(folder, [], { purpose, afterSeconds: 0, keepSeconds: 0 }));
  await writeManifest(folder, await Promise.all(firstKeys));
}

/** Adds a key for each rotation, sets the end of those before it, and deletes the retired. Returns them all. */
export async function rotateKeys(folder: string, rotations: Rotation[]): Promise<ListedKey[]> {
  const keys = await readManifest(folder);
  for (const rotation of rotations) {
    const added = await addKey(folder, keys, rotation);
    const end = Date.parse(added.activeFrom) + rotation.keepSeconds * 1000;
    for (const old of keys.filter(({ purpose }) => purpose === rotation.purpose)) {
      if (!isRetired(old, end)) old.retiredAt = new Date(end).toISOString();
    }
    keys.push(added);
  }
  const now = Date.now();
  await writeManifest(
    folder,
    keys.filter((key) => !isRetired(key, now)),
  );
  await Promise.all(keys.filter((key) => isRetired(key, now)).map((key) => rm(keyFile(folder, key), { force: true })));
  return keys;
}

async function addKey(folder: string, keys: ListedKey[], rotation: Rotation): Promise<ListedKey> {
  const { purpose, afterSeconds } = rotation;
  const text = purpose === 'storage' ? `${randomBytes(32).toString('base64')}\n` : await keyPairText(rotation);
  const number = 1 + Math.max(0, ...keys.filter((key) => key.purpose === purpose).map((key) => key.number));
  const listed = { purpose, number, activeFrom: new Date(Date.now() + afterSeconds * 1000).toISOString() };
  // An interrupted rotation may have left a file that the manifest does not list.
  while (existsSync(keyFile(folder, listed))) listed.number++;
  await writePrivate(keyFile(folder, listed), text);
  return listed;
}

async function keyPairText({ purpose, key, certificate }: Rotation): Promise<string> {
  const privateKey = key ?? (await generateKey(purpose === 'rsa' ? 'rsa' : 'ec'));
  return (
    toPem(privateKey) +
    (certificate ?? (await selfSign(privateKey, { subject: `CN=dcc-validation ${purpose} key`, ...validity() })))
  );
}
