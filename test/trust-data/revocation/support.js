import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openRevocations } from '#trust-data/revocation/open';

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

/** Changes each byte of each file in turn, and gives the places where one of `names` is then not found revoked. */
export async function clearedByDamage(folder, manifest, names) {
  const places = [];
  for (const name of readdirSync(folder)) {
    const file = path.join(folder, name);
    const whole = readFileSync(file);
    for (const [offset, byte] of whole.entries()) {
      writeFileSync(file, Buffer.from(whole).fill(byte ^ 0x11, offset, offset + 1), { flag: 'r+' });
      let close;
      try {
        const { status } = await open({ teardown: (closing) => (close = closing) }, folder, manifest);
        if (names.some((name) => status(name) !== 'revoked')) places.push(`${name} at ${offset}`);
      } catch (error) {
        if (error.name !== 'DamagedIndexError') throw error;
      }
      close?.();
    }
    writeFileSync(file, whole);
  }
  return places;
}

export const bytesIn = (folder) =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(path.join(folder, name)).size, 0);
