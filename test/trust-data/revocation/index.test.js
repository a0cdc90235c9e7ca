import { deepStrictEqual } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import t from 'tap';
import { readBatch } from '#trust-data/revocation/batch';
import { removeUnused } from '#trust-data/revocation/manifest';
import { openRevocations } from '#trust-data/revocation/open';
import { IndexUpdate } from '#trust-data/revocation/segments/update';
import { batchOf, bytesIn, clearedByDamage, hashOf, KID, NOW, OTHER_KID, open } from './support.js';

function change(folder, previous, { add = {}, remove = [], now = NOW }) {
  const update = new IndexUpdate(folder, previous, now);
  for (const id of remove) update.remove(id);
  for (const [id, batch] of Object.entries(add)) update.add(id, batch.hashes ? batch : readBatch(batch));
  return update.finish();
}

/** Hashes that differ only in their last bytes, which is the worst case for an index ordered by hash. */
function counters(first, count) {
  const hashes = Buffer.alloc(count * 16);
  for (let index = 0; index < count; index++) hashes.writeUInt32BE(first + index, index * 16 + 12);
  return hashes;
}
const countingBatch = (first, count, changes) => ({
  ...readBatch(batchOf([], changes)),
  hashes: counters(first, count),
});

t.test('an entry counts only within the scope of its batch', async (t) => {
  const folder = t.testdir();
  const add = {
    plain: batchOf(['a']),
    unknown: batchOf(['b'], { kid: 'UNKNOWN_KID', hashType: 'UCI' }),
    greek: batchOf(['c'], { kid: null, country: 'el' }),
    british: batchOf(['d'], { kid: 'ab-_AAECAwQ', country: 'UK', expires: '2030-01-01T02:00:00.5+01:00' }),
  };
  const { status, entries } = await open(t, folder, await change(folder, undefined, { add }));
  t.equal(entries, 4);
  const cases = [
    ['a', {}, 'revoked'],
    ['z', {}, 'clear'],
    ['a', { country: 'FR' }, 'clear'],
    ['a', { country: undefined }, 'suspected'],
    ['a', { kid: OTHER_KID }, 'clear'],
    ['a', { type: 'UCI' }, 'clear'],
    ['b', { type: 'UCI', kid: OTHER_KID }, 'revoked'],
    ['b', { type: 'UCI', country: 'FR' }, 'clear'],
    ['c', { country: 'GR', kid: OTHER_KID }, 'revoked'],
    ['d', { country: 'GB', now: NOW + 3600 }, 'revoked'],
    ['d', { country: 'GB', now: NOW + 3601 }, 'clear'],
  ];
  for (const [name, query, expected] of cases)
    t.equal(status(name, query), expected, `${name} ${JSON.stringify(query)}`);
  for (let byte = 0; byte < 16; byte++) {
    const near = hashOf('a');
    near[byte] ^= 1;
    t.equal(status(near), 'clear');
  }
});

t.test('a batch is read strictly, but for null hashes', async (t) => {
  t.equal(readBatch(batchOf([], { entries: [{ hash: null }, {}, ...batchOf(['a']).entries] })).hashes.length, 16);
  const faults = [
    [{ country: 'Germany' }, /"country" must be a country code, but is "Germany"/],
    [{ hashType: 'MD5' }, /"hashType"/],
    [{ expires: undefined }, /"expires" .* missing/],
    [{ expires: '2031-01-01T00:00:00' }, /"expires" must be a time with an offset/],
    [{ kid: 'no kid' }, /"kid"/],
    [{ entries: undefined }, /"entries"/],
    [{ entries: [{ hash: hashOf('a').toString('hex') }] }, /entry 1 must be 16 bytes in base64/],
    [{ entries: [{ Hash: hashOf('a').toString('base64') }] }, /entry 1 .* missing/],
    [{ entries: [hashOf('a').toString('base64')] }, /entry 1 must be an object/],
  ];
  for (const [changes, message] of faults)
    t.throws(() => readBatch(batchOf(['a'], changes)), { name: 'InputError', message });
  t.throws(() => readBatch(null), { name: 'InputError' });
});

t.test('any series of updates agrees with a plain map', async (t) => {
  const folder = t.testdir();
  const id = fc.constantFrom('p', 'q', 'r', 's');
  const names = [0, 1, 2, 3, 4, 5];
  const batch = fc.record({
    listed: fc.array(fc.constantFrom(...names)),
    lifetime: fc.nat(4),
    kid: fc.constantFrom(KID, OTHER_KID),
  });
  const steps = fc.array(fc.record({ add: fc.dictionary(id, batch), remove: fc.array(id, { maxLength: 2 }) }), {
    maxLength: 5,
  });
  const property = fc.asyncProperty(steps, async (steps) => {
    const model = new Map();
    let manifest;
    for (const [step, { add, remove }] of steps.entries()) {
      const now = NOW + step;
      const update = new IndexUpdate(folder, manifest, now);
      for (const id of remove) {
        update.remove(id);
        model.delete(id);
      }
      for (const [id, { listed, lifetime, kid }] of Object.entries(add)) {
        model.set(id, { listed, kid, expires: NOW + lifetime });
        update.add(id, { ...readBatch(batchOf(listed, { kid })), expires: NOW + lifetime });
      }
      for (const [id, { expires }] of model) if (expires < now) model.delete(id);
      deepStrictEqual(update.batchIds().sort(), [...model.keys()].sort());
      manifest = await update.finish();
      await removeUnused(folder, [manifest]);
      const { status, close } = await open(t, folder, manifest);
      const isListed = (name) => [...model.values()].some(({ listed, kid }) => kid === KID && listed.includes(name));
      deepStrictEqual(
        names.filter((name) => status(name, { now }) === 'revoked'),
        names.filter(isListed),
      );
      close();
    }
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 25 }));
});

t.test('a large index changes without being rebuilt, and gives space back', async (t) => {
  const folder = t.testdir();
  const soon = { expires: '2030-01-02T00:00:00Z' };
  const add = {
    lasting: countingBatch(0, 700_000),
    brief: countingBatch(700_000, 500_000, soon),
    small: countingBatch(1_199_000, 2000),
  };
  const first = await change(folder, undefined, { add });
  t.equal(readdirSync(folder).length, 3, 'nothing is left of the sorting');
  t.strictSame(await change(folder, first, {}), first, 'no news, no writing');

  const second = await change(folder, first, { remove: ['small'], add: { one: batchOf(['a']) } });
  const third = await change(folder, second, { add: { two: batchOf(['b']) } });
  const wider = await change(folder, third, { add: { more: countingBatch(2_000_000, 70_000) } });
  const recent = await open(t, folder, wider);
  t.strictSame(
    wider.segments.map(({ live }) => live),
    [1_200_000, 70_002],
  );
  t.ok(
    Array.from({ length: 7000 }).every((_, index) => recent.status(counters(2_000_000 + index * 10, 1)) === 'revoked'),
  );
  t.strictSame(third.segments[0].entries, first.segments[0].entries);
  t.equal(third.segments.length, 2);
  const { status, entries } = await open(t, folder, third);
  t.equal(entries, 1_200_002);
  t.strictSame(
    ['a', 'b', counters(1_199_999, 1), counters(1_200_000, 1)].map((name) => status(name)),
    ['revoked', 'revoked', 'revoked', 'clear'],
  );

  const fourth = await change(folder, third, { now: NOW + 2 * 86_400 });
  await removeUnused(folder, [fourth]);
  t.ok(bytesIn(folder) < 700_002 * 21);
  t.equal(status(counters(800_000, 1)), 'revoked', 'the state that is open outlives its files');
  const after = await open(t, folder, fourth);
  const sample = Array.from({ length: 12_000 }, (_, index) => index * 101);
  t.ok(sample.every((number) => (after.status(counters(number, 1)) === 'revoked') === number < 700_000));

  await removeUnused(folder, [await change(folder, fourth, { remove: ['lasting', 'one', 'two'] })]);
  t.strictSame(readdirSync(folder), []);
});

t.test('damage is an error, never "clear"', async (t) => {
  const folder = t.testdir();
  const add = { all: batchOf(Array.from({ length: 200 }, (_, index) => index)) };
  const manifest = await change(folder, undefined, { add });
  const damaged = { name: 'DamagedIndexError' };
  for (const name of readdirSync(folder)) {
    const file = path.join(folder, name);
    const bytes = readFileSync(file);
    for (const harm of [() => truncateSync(file, bytes.length - 1), () => rmSync(file)]) {
      harm();
      await t.rejects(openRevocations(folder, manifest), damaged);
      t.throws(() => new IndexUpdate(folder, manifest, NOW), damaged);
    }
    writeFileSync(file, Buffer.alloc(bytes.length));
    await t.rejects(async () => (await open(t, folder, manifest)).status(1), damaged, `zeroed ${path.extname(name)}`);
    await t.rejects(async () => change(folder, manifest, { add: { more: batchOf(['a']) } }), damaged);
    writeFileSync(file, bytes);
  }

  const { status, close } = await open(t, folder, manifest);
  t.equal(status(1), 'revoked');
  truncateSync(path.join(folder, manifest.segments[0].entries.name));
  t.throws(() => status(1), damaged);
  close();
  t.throws(() => status(1), /closed/);
});

t.test('no changed byte of any file clears a listed hash, or survives a merge', async (t) => {
  const folder = t.testdir();
  const manifest = await change(folder, undefined, { add: { one: batchOf(['a']), two: batchOf(['b']) } });
  t.strictSame(await clearedByDamage(folder, manifest, ['a', 'b']), []);

  const file = path.join(folder, manifest.segments[0].entries.name);
  const bytes = readFileSync(file);
  bytes[7] ^= 1;
  writeFileSync(file, bytes);
  await t.rejects(change(folder, manifest, { add: { more: batchOf(['c']) } }), { name: 'DamagedIndexError' });
});

t.test('an index of another version is refused, and left as it is', async (t) => {
  const folder = t.testdir({ 'state.json': '{}' });
  const later = { ...(await change(folder, undefined, { add: { one: batchOf(['a']) } })), version: 2 };
  await t.rejects(openRevocations(folder, later), /format version 2/);
  t.throws(() => new IndexUpdate(folder, later, NOW), /format version 2/);
  await t.rejects(removeUnused(folder, [later]), /format version 2/);
  t.equal(readdirSync(folder).length, 4);
  await removeUnused(folder, []);
  t.strictSame(readdirSync(folder), ['state.json']);
});

t.test('a process killed while it writes leaves the previous state whole', async (t) => {
  const folder = t.testdir();
  const manifest = await change(folder, undefined, { add: { first: batchOf(['a']) } });
  const writer = fork(new URL('slow-writer.js', import.meta.url), [folder, JSON.stringify(manifest)], { execArgv: [] });
  const exited = once(writer, 'exit');
  while (readdirSync(folder).length < 6 && writer.exitCode === null) await setTimeout(5);
  writer.kill('SIGKILL');
  t.strictSame(await exited, [null, 'SIGKILL']);

  t.equal((await open(t, folder, manifest)).status('a'), 'revoked');
  const next = await change(folder, manifest, { add: { second: batchOf(['b']) } });
  await removeUnused(folder, [next]);
  t.equal((await open(t, folder, next)).entries, 2);
  t.equal(readdirSync(folder).length, 3);
});
