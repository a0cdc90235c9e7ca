// A key folder is `keys.json` and one file for each key. The manifest says when each key becomes active and when it retires.
import { open, rename } from 'node:fs/promises';
import path from 'node:path';
import { type Static, Type } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { InputError, messageOf } from '#shared/errors';
import { explain } from '#shared/protocol/explain';
import { readJson } from '#shared/server/config-file';

/** `signing` signs tokens, `rsa` and `ecdh` open certificates, `storage` encrypts travellers' data for the store. */
export const PURPOSES = ['signing', 'rsa', 'ecdh', 'storage'] as const;
export type Purpose = (typeof PURPOSES)[number];

const time = Type.String({ pattern: '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?Z$' });

const ListedKey = Type.Object({
  purpose: Type.Union(PURPOSES.map((purpose) => Type.Literal(purpose))),
  number: Type.Integer({ minimum: 1 }),
  /** Until then the key is published but not used, so that every instance and peer has it by the time it is used. */
  activeFrom: time,
  retiredAt: Type.Optional(time),
});
export type ListedKey = Static<typeof ListedKey>;

const Manifest = Type.Object({ version: Type.Literal(1), keys: Type.Array(ListedKey) });

const manifestFile = (folder: string): string => path.join(folder, 'keys.json');

/** A PEM private key followed by its certificate; for `storage`, 32 bytes as base64. */
export const keyFile = (folder: string, { purpose, number }: ListedKey): string =>
  path.join(folder, `${purpose}-${number}.${purpose === 'storage' ? 'key' : 'pem'}`);

export const isRetired = ({ retiredAt }: ListedKey, now: number): boolean =>
  retiredAt !== undefined && Date.parse(retiredAt) <= now;

export async function readManifest(folder: string): Promise<ListedKey[]> {
  try {
    const manifest = await readJson(manifestFile(folder));
    if (Value.Check(Manifest, manifest)) return manifest.keys;
    throw new Error(explain(Manifest, manifest, 'the manifest'));
  } catch (error) {
    throw new InputError(`keys: ${manifestFile(folder)}: ${messageOf(error)}`);
  }
}

/** Replaces the manifest by renaming, so that a running server never reads half of it. */
export async function writeManifest(folder: string, keys: ListedKey[]): Promise<void> {
  const draft = `${manifestFile(folder)}.new`;
  await writePrivate(draft, `${JSON.stringify({ version: 1, keys }, null, 2)}\n`, 'w');
  await rename(draft, manifestFile(folder));
}

/** Readable by its owner only, and on disk before anything refers to it. By default it never overwrites. */
export async function writePrivate(file: string, text: string, flags: 'w' | 'wx' = 'wx'): Promise<void> {
  const handle = await open(file, flags, 0o600);
  try {
    await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
