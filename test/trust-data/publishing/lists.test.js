// Which filters are made, at the sizes where the mode changes.
import { createCipheriv } from 'node:crypto';
import t from 'tap';
import { Probes } from '#judging/filters/probes';
import { readFilter } from '#judging/filters/slices';
import { decodeChunk } from '#judging/published';
import { BatchLists } from '#trust-data/publishing/batch-lists';
import { storeLists } from '#trust-data/publishing/lists';
import { PublicationStore } from '#trust-data/publishing/store';
import { IndexUpdate } from '#trust-data/revocation/segments/update';
import { OpenFiles } from '#trust-data/revocation/stored-file';
import { scratch } from '../../support/command.js';
import { hashOf, KID, NOW } from '../revocation/support.js';

const DAY = 86_400;
const random = (count) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(count * 16));
const folder = scratch();

/** Indexes batches, each `[hashes, expires, kid]`. */
async function listsOf(t, batches) {
  const update = new IndexUpdate(folder, undefined, NOW);
  for (const [id, [hashes, expires, kid = KID]] of batches.entries()) {
    update.add(`${id}`, { country: 'DE', kid, hashType: 'UCI', expires, hashes });
  }
  const files = new OpenFiles(folder);
  t.teardown(() => files.close());
  const lists = new BatchLists(
    (await update.finish()).segments.map((segment) => ({ files, segment })),
    NOW,
  );
  await lists.summarise();
  return lists;
}

t.test('the mode follows the size, and a hash is in the chunk of its leading digits', async (t) => {
  const hash = hashOf('listed');
  for (const [count, digits] of [
    [100_000, 1],
    [100_001, 2],
    [1_600_001, 3],
  ]) {
    const batches = await listsOf(t, [
      [random(count - 1), NOW + DAY],
      [hash, NOW + 2 * DAY],
    ]);
    const [list] = batches.lists;
    t.equal(list.digits, digits);
    const [, slice] = list.slicesOf(Number.parseInt(hash.toString('hex').slice(0, digits), 16));
    await batches.collect([slice]);
    t.ok(readFilter('BLOOMFILTER', slice.filter()).mayHold(new Probes().of(hash)));
  }
});

t.test('only the slices whose entries change are made again', async (t) => {
  const store = new PublicationStore(scratch(), []);
  let [lists, chunks] = [[], []];
  async function publish(batches) {
    const sources = await listsOf(t, batches);
    let collected = 0;
    lists = await storeLists(store, sources.lists, lists, (slices) => {
      collected += slices.length;
      return sources.collect(slices);
    });
    const before = chunks;
    chunks = JSON.parse(await store.read(lists[0].index.digest));
    return {
      slices: collected,
      chunks: chunks.filter(({ digest }, number) => digest !== before[number]?.digest).length,
    };
  }
  const first = [
    [random(500), NOW + DAY - 3600],
    [random(500), NOW + 5 * DAY],
  ];
  const hash = hashOf('added');
  t.strictSame(await publish(first), { slices: 32, chunks: 16 });
  t.strictSame(await publish(first.toReversed()), { slices: 0, chunks: 0 });
  t.strictSame(await publish([...first, [hash, NOW + DAY - 90]]), { slices: 1, chunks: 1 });
  const slices = decodeChunk(await store.read(chunks[hash[0] >> 4].digest));
  t.strictSame(
    slices.map(({ expires }) => expires - NOW),
    [DAY - 60, 5 * DAY],
    "a day's latest expiry, rounded up",
  );
  t.strictSame(await publish(first), { slices: 1, chunks: 1 });

  await store.removeUnusedSince(Date.now() - 60_000);
  t.ok(await store.read(lists[0].index.digest));
  await store.removeUnusedSince(Date.now() + 60_000);
  t.notOk(await store.read(lists[0].index.digest));
});

t.test('a kid that is the text "null" does not take in the entries for any signer', async (t) => {
  const { lists } = await listsOf(t, [
    [hashOf('one'), NOW + DAY, 'null'],
    [hashOf('other'), NOW + DAY, null],
  ]);
  t.strictSame(
    lists.map(({ kid }) => kid),
    ['null', null],
  );
});

t.test('a publication does not replace one that began later, unless the clock was ahead then', async (t) => {
  const store = new PublicationStore(scratch(), []);
  const now = Date.now();
  for (const [startedAt, expected] of [
    [now - 2000, now - 2000],
    [now - 3000, now - 2000],
    [now + 3_600_000, now + 3_600_000],
    [now, now],
  ]) {
    await store.commit({ startedAt });
    t.strictSame(await store.latest(), { startedAt: expected });
  }
});
