import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { openRevocations } from '#validation-service/revocation/index';

/** Its two base64 alphabets differ, and the standard one has a slash. */
export const KID = 'ab+/AAECAwQ=';
export const OTHER_KID = 'AAECAwQFBgc=';
export const NOW = Date.UTC(2030, 0, 1) / 1000;

export const hashOf = (text) => createHash('sha256').update(String(text)).digest().subarray(0, 16);

export const batchOf = (names, changes) => ({
  country: 'DE',
  expires: '2031-01-01T00:00:00Z',
  kid: KID,
  hashType: 'SIGNATURE',
  entries: names.map((name) => ({ hash: hashOf(name).toString('base64') })),
  ...changes,
});

/** Opens an index as `status(name or hash, changes to the query)`. */
export async function open(t, folder, manifest) {
  const { lookup, entries, close } = await openRevocations(folder, JSON.parse(JSON.stringify(manifest)));
  t.teardown(close);
  function status(name, { type = 'SIGNATURE', ...changes } = {}) {
    const hashes = [hashOf('never listed'), Buffer.isBuffer(name) ? name : hashOf(name)].map((hash) => ({
      type,
      hash,
    }));
    return lookup({ country: 'DE', kid: KID, now: NOW, hashes, ...changes });
  }
  return { status, entries, close };
}

export const bytesIn = (folder) =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(path.join(folder, name)).size, 0);
