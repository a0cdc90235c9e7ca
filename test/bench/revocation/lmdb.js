// node test/bench/revocation/lmdb.js FOLDER [MILLIONS…], after `npm install lmdb` in FOLDER.
// Sets LMDB against the segments. Both are given the same decoded batches, and neither reads JSON.
import { createRequire } from 'node:module';
import path from 'node:path';
import { readBatch } from '#trust-data/revocation/batch';
import { openRevocations } from '#trust-data/revocation/open';
import { IndexUpdate } from '#trust-data/revocation/segments/update';
import { BATCH_ENTRIES, hashesFrom, scopeOf, UNLISTED } from './lists.js';
import { bytesOnDisk, timeLookups } from './measure.js';
import { printTable, readSizes, refuse } from './report.js';

const [installedIn, ...words] = process.argv.slice(2);
if (!installedIn) refuse('Give a folder in which lmdb is installed.');
const lmdb = createRequire(path.resolve(installedIn, 'package.json'))('lmdb');
const TRANSACTION_BATCHES = 1000;

function segments(folder) {
  let index;
  return {
    async load(batches) {
      const update = new IndexUpdate(folder, undefined, 0);
      for (let first = 0; first < batches * BATCH_ENTRIES; first += BATCH_ENTRIES) {
        const scope = readBatch({ ...scopeOf(first), entries: [] });
        update.add(String(first), { ...scope, hashes: hashesFrom(first, BATCH_ENTRIES) });
      }
      index = await openRevocations(folder, await update.finish());
    },
    lookup: (query) => index.lookup(query),
    close: () => index.close(),
  };
}

function inLmdb(folder, { options, put, has }) {
  const root = lmdb.open({ path: folder, noSubdir: false });
  const table = root.openDB('entries', { keyEncoding: 'binary', ...options });

  function putBatch(number) {
    const hashes = hashesFrom(number * BATCH_ENTRIES, BATCH_ENTRIES);
    const batch = Buffer.alloc(4);
    batch.writeUInt32BE(number);
    for (let offset = 0; offset < hashes.length; offset += 16) put(table, hashes.subarray(offset, offset + 16), batch);
  }

  return {
    async load(batches) {
      for (let first = 0; first < batches; first += TRANSACTION_BATCHES) {
        root.transactionSync(() => {
          for (let number = first; number < Math.min(batches, first + TRANSACTION_BATCHES); number++) putBatch(number);
        });
      }
      await root.flushed;
    },
    lookup: ({ hashes }) => (hashes.some(({ hash }) => has(table, hash)) ? 'revoked' : 'clear'),
    close: () => root.close(),
  };
}

const HASH_TO_BATCH = {
  options: { encoding: 'binary' },
  put: (table, hash, batch) => table.putSync(hash, batch),
  has: (table, hash) => table.getBinaryFast(hash) !== undefined,
};

/** lmdb searches among duplicates only through an encoder. */
const AS_BYTES = {
  writeKey: (bytes, target, start) => start + bytes.copy(target, start),
  readKey: (source, start, end) => Buffer.from(source.subarray(start, end)),
};

/** LMDB at its densest: duplicates of one size have no header each. It does not know a hash's batch. */
const PACKED_HASHES = {
  options: { dupSort: true, dupFixed: true, encoder: AS_BYTES },
  put: (table, hash) => table.putSync(hash.subarray(0, 1), hash.subarray(1)),
  has: (table, hash) => table.doesExist(hash.subarray(0, 1), hash.subarray(1)),
};

const STORES = {
  Segments: segments,
  'LMDB, hash to batch': (folder) => inLmdb(folder, HASH_TO_BATCH),
  'LMDB, packed hashes only': (folder) => inLmdb(folder, PACKED_HASHES),
};

async function measure(store, folder, entries) {
  const started = process.cpuUsage();
  await store.load(entries / BATCH_ENTRIES);
  const { user, system } = process.cpuUsage(started);
  timeLookups(store.lookup, 0, entries, 'revoked');
  const figures = {
    'Disk, bytes an entry': bytesOnDisk(folder) / entries,
    'Load, entries a CPU second': (entries * 1e6) / (user + system),
    'Lookups for an unlisted certificate, µs': timeLookups(store.lookup, UNLISTED, entries, 'clear'),
  };
  await store.close();
  return figures;
}

for (const entries of readSizes(words.length > 0 ? words : ['0.8', '8'])) {
  await printTable(
    `${entries / 1e6} million entries`,
    Object.entries(STORES).map(([name, open]) => [name, (folder) => measure(open(folder), folder, entries)]),
  );
}
