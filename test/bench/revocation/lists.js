// Invented revocation lists. Entry number n is always the same 16 random bytes, so it can be asked for later.
import { createCipheriv } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';

export const BATCH_ENTRIES = 1000;
export const KID = 'AAECAwQFBgc=';
export const HASH_TYPES = ['SIGNATURE', 'UCI', 'COUNTRYCODEUCI'];
/** No list reaches this number. */
export const UNLISTED = 1e9;

export function hashesFrom(first, count) {
  const counter = Buffer.alloc(16);
  counter.writeUInt32BE(first, 12);
  return createCipheriv('aes-128-ctr', Buffer.alloc(16), counter).update(Buffer.alloc(count * 16));
}

export const scopeOf = (number) => ({
  country: 'DE',
  expires: '2099-01-01T00:00:00Z',
  kid: KID,
  hashType: HASH_TYPES[Math.floor(number / BATCH_ENTRIES) % HASH_TYPES.length],
});

/** Writes the entries from `first` up to `end`, a batch a line. */
export async function writeList(file, first, end, scope = scopeOf) {
  function* lines() {
    for (let number = first; number < end; number += BATCH_ENTRIES) {
      const hashes = hashesFrom(number, BATCH_ENTRIES);
      const entries = Array.from({ length: BATCH_ENTRIES }, (_, index) => ({
        hash: hashes.toString('base64', index * 16, index * 16 + 16),
      }));
      yield `${JSON.stringify({ ...scope(number), entries })}\n`;
    }
  }
  await mkdir(path.dirname(file), { recursive: true });
  await pipeline(lines, createWriteStream(file));
}

/** A certificate with a hash of each type, one of which is entry `number`. */
export function queryFor(number) {
  const hashes = HASH_TYPES.map((type, index) => ({
    type,
    hash: hashesFrom(type === scopeOf(number).hashType ? number : number + (index + 1) * UNLISTED, 1),
  }));
  return { country: 'DE', kid: KID, hashes, now: Date.now() / 1000 };
}
