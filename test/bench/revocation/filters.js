// Lookups in a revocation service's Bloom filters, for one signer with the largest chunks that POINT mode makes.
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { bloomFilter } from '../../support/upstreams/revocation-filters.js';
import { startRevocationService } from '../../support/upstreams/revocation-service.js';
import { HASH_TYPES, KID, UNLISTED, writeList } from './lists.js';
import { withServer } from './server.js';

const ENTRIES = 100_000;
const CHUNKS = 16;
/** For an error rate of 1e-12, the service's default. */
const BITS_AN_ENTRY = 57.5;

/** Each chunk has a slice for each time of expiry. */
export async function measureFilters(folder, expiries) {
  const teardowns = [];
  const service = await startRevocationService(
    { teardown: (step) => teardowns.push(step) },
    { types: ['BLOOMFILTER'] },
  );
  function filter() {
    // Slices differ in size as they do when entries fall into them by chance.
    let count = 0;
    for (let entry = 0; entry < ENTRIES / expiries; entry++) if (Math.random() < 1 / CHUNKS) count++;
    const words = Math.ceil((count * BITS_AN_ENTRY) / 32);
    // To a hash that it does not hold, a full filter is random bits.
    return bloomFilter([], { words }).fill(randomBytes(words * 4), 20);
  }
  const entries = Array.from({ length: CHUNKS * expiries }, (_, index) => ({
    hash: Buffer.alloc(16, (index % CHUNKS) << 4),
    expires: new Date(Date.UTC(2099, 0, 1 + Math.floor(index / CHUNKS))).toISOString(),
  }));
  service.publish([{ kid: KID, hashTypes: HASH_TYPES, entries, filter }]);
  try {
    await writeList(path.join(folder, 'list.json'), 0, ENTRIES);
    const timeIn = (source) =>
      withServer(folder, source, async ({ ask }) => {
        await ask('until', UNLISTED, 'clear');
        return ask('timeLookups', UNLISTED, ENTRIES, 'clear');
      });
    return {
      'Lookups for an unlisted certificate, µs': await timeIn({ revocationService: service.url }),
      'The same in the index, µs': await timeIn('list.json'),
    };
  } finally {
    for (const step of teardowns) await step();
  }
}
