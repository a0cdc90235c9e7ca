// Updates an index again and again without committing, to be killed at it.
import { randomBytes } from 'node:crypto';
import { readBatch } from '#trust-data/revocation/batch';
import { IndexUpdate } from '#trust-data/revocation/segments/update';
import { batchOf, NOW } from './support.js';

const [folder, manifest] = process.argv.slice(2);
for (let round = 0; round < 100; round++) {
  const update = new IndexUpdate(folder, JSON.parse(manifest), NOW);
  update.remove('first');
  update.add('large', { ...readBatch(batchOf([])), hashes: randomBytes(16 * 300_000) });
  await update.finish();
}
