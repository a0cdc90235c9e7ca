// One contract for every store.
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import t from 'tap';
import { DueQueue } from '#shared/store/due-queue';
import { MemoryStore } from '#shared/store/memory';
import { Records } from '#shared/store/records';
import { RedisStore } from '#shared/store/redis';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { startCluster, startRedis, startSentinel } from '../support/redis.js';
import { movableClock } from '../support/stand-ins.js';

const inAMinute = () => Date.now() + 60_000;
const write = (value, more) => ({ value, expiresAt: inAMinute(), ...more });

async function openRedis(t, config, waitForReplicas = 0) {
  const store = await RedisStore.open(config, { namespace: randomUUID(), waitForReplicas, clock: Date.now });
  t.teardown(() => store.close());
  await until('a connection', () => store.requireWritable().then(() => true));
  return store;
}

async function keepsTheContract(t, store) {
  t.equal(await store.read('a'), undefined);
  t.equal(await store.swap('a', 'something', write('1')), false, 'a missing entry is not the expected one');
  t.equal(await store.swap('a', undefined, write('1', { personal: write('ü') })), true);
  t.strictSame(await store.read('a'), { value: '1', personal: 'ü' });
  t.equal(await store.swap('a', undefined, write('2')), false);
  t.equal(await store.swap('a', '1', write('2')), true);
  t.strictSame(await store.read('a'), { value: '2' }, 'a write replaces the personal part too');
  t.equal(await store.swap('a', '2', undefined), true);
  t.equal(await store.read('a'), undefined);

  const racers = await Promise.all(
    Array.from({ length: 20 }, (_, n) => store.swap('{odd} key', undefined, write(`${n}`))),
  );
  t.equal(racers.filter(Boolean).length, 1, 'one of many swaps wins');

  const soon = { value: 'brief', expiresAt: Date.now() + 50 };
  await store.swap('short', undefined, soon);
  await store.swap('long', undefined, write('stays', { personal: soon }));
  await until('expiry', async () => !(await store.read('short')) && !(await store.read('long')).personal);
  t.strictSame(await store.read('long'), { value: 'stays' }, 'the personal part expires by itself');
  t.equal(await store.swap('short', undefined, write('again')), true, 'an expired key is free');

  const due = Array.from({ length: 24 }, (_, n) => `due ${n}`);
  for (const key of due) await store.swap(key, undefined, write('x', { dueAt: Date.now() - 1 }));
  await store.swap('later', undefined, write('x', { dueAt: inAMinute() }));
  t.equal(await store.countDue(), 25);
  const claimed = await Promise.all([1, 2, 3].map(() => store.claimDue(inAMinute())));
  t.strictSame(claimed.flat().sort(), due.toSorted(), 'each due key goes to one claimant');
  await store.swap('later', 'x', write('y', { dueAt: Date.now() - 1 }));
  t.strictSame(await store.claimDue(Date.now() - 1), ['later']);
  t.strictSame(await store.claimDue(inAMinute()), ['later'], 'a claim runs out');
  await store.swap('later', 'y', write('z'));
  t.equal(await store.countDue(), 24);

  const counts = await Promise.all([1, 2, 3].map(() => store.increment('address', 60_000)));
  t.strictSame(counts.map(({ count }) => count).sort(), [1, 2, 3]);
  t.ok(counts.every(({ remainingMs }) => remainingMs > 0 && remainingMs <= 60_000));
  await store.increment('brief', 20);
  await until('a new window', async () => (await store.increment('brief', 20)).count === 1);

  const records = new Records(store, 1);
  const add = (record) => ({ sum: (record?.sum ?? 0) + 1, keepUntil: inAMinute() });
  await Promise.all(
    Array.from({ length: 12 }, (_, n) => (n % 2 ? records.change('sum', add) : records.create('sum', add))),
  );
  t.equal((await records.read('sum')).record.sum, 12, 'no change is lost');
  const outdated = await records.read('sum');
  await records.change('sum', add);
  const refuseTwelve = (record) => {
    if (record.sum === 12) throw new Error('twelve');
    return record;
  };
  for (const next of [refuseTwelve, (record) => record]) {
    t.equal((await records.change('sum', next, outdated)).record.sum, 13, 'nothing is concluded from an old copy');
  }
  await t.rejects(new Records(store, 2).read('sum'), { status: 503, cause: /format version 1/ });

  const heard = [];
  let isListening = store instanceof MemoryStore;
  store.announceWrites();
  store.subscribe({ onWrite: (key) => heard.push(key), onGap: () => (isListening = true) });
  await until('a subscription', () => isListening);
  const keys = Array.from({ length: 12 }, (_, n) => `announced ${n}`);
  await store.swap('a', 'not its value', write('2'));
  for (const key of keys) await store.swap(key, undefined, write('1'));
  for (const [n, key] of keys.entries()) await store.swap(key, '1', n % 2 ? write('2') : undefined);
  await until('the notices', () => heard.length >= keys.length);
  t.strictSame(heard.sort(), keys.sort(), 'changes and erasures are announced, from every node');
}

t.test('memory', async (t) => {
  const store = new MemoryStore(1000, Date.now);
  t.teardown(() => store.close());
  await keepsTheContract(t, store);
});

t.test('a full memory store refuses, and evicts nothing', async (t) => {
  const clock = movableClock();
  const store = new MemoryStore(2, clock);
  t.teardown(() => store.close());
  await store.swap('a', undefined, write('1'));
  await store.swap('b', undefined, { value: '1', expiresAt: clock() + 3_600_000 });
  await t.rejects(store.swap('c', undefined, write('1')), { status: 503, code: 'store-full' });
  t.equal(await store.swap('a', '1', write('2')), true, 'what it holds can still change');
  clock.advance(120);
  t.equal(await store.swap('c', undefined, write('1')), true, 'expiry makes room');
  t.ok(await store.read('b'));
});

t.test('due keys come out earliest first, however they were moved', async (t) => {
  const steps = fc.array(fc.tuple(fc.nat(40), fc.option(fc.nat(100))), { size: 'large' });
  const agreesWithSorting = fc.property(steps, fc.nat(100), (changes, now) => {
    const [queue, times] = [new DueQueue(), new Map()];
    for (const [key, dueAt] of changes) {
      for (const target of [queue, times]) dueAt === null ? target.delete(key) : target.set(key, dueAt);
    }
    const expected = [...times.values()].filter((time) => time <= now).sort((a, b) => a - b);
    const taken = queue.take(now, 20).map((key) => times.get(key));
    return taken.join() === expected.slice(0, 20).join() && queue.size === times.size - taken.length;
  });
  t.doesNotThrow(() => fc.assert(agreesWithSorting, { seed: 1 }));
});

t.test('Redis', needsRedis, async (t) => {
  const { url, client } = await startRedis(t);
  await keepsTheContract(t, await openRedis(t, url));
  const lives = await Promise.all((await client.keys('*')).map((key) => client.pttl(key)));
  t.ok(lives.length && !lives.includes(-1), 'everything expires');

  const waiting = await openRedis(t, url, 1);
  let answered = 0;
  const writes = Array.from({ length: 8 }, (_, n) =>
    waiting.swap(`${n}`, undefined, write('1')).catch((error) => ++answered && error.cause),
  );
  await Promise.all([waiting.read('other'), waiting.requireWritable()]);
  t.equal(answered, 0, 'reads and readiness do not wait behind WAIT');
  t.strictSame(await Promise.all(writes), Array(8).fill('the write reached 0 of 1 replicas'), 'nor do writes time out');
});

t.test('Sentinel, waiting for a replica', needsRedis, async (t) => {
  const { config, replicas } = await startSentinel(t);
  const store = await openRedis(t, config, 1);
  // A new replica acknowledges nothing until its first heartbeat.
  await until('an acknowledged write', () => store.swap(randomUUID(), undefined, write('x')));
  await keepsTheContract(t, store);
  await store.swap('copied', undefined, write('x'));
  t.equal((await replicas[0].client.keys('*copied')).length, 1);
});

t.test('Cluster', needsRedis, async (t) => {
  const { config, nodes } = await startCluster(t);
  const store = await openRedis(t, config);
  await keepsTheContract(t, store);
  let due = 0;
  for await (const value of store.values()) if (value === 'x') due++;
  t.equal(due, 24, "every node's entries can be listed");
  for (const { client } of nodes) t.ok(await client.dbsize(), 'each node has its share');
  const waiting = await openRedis(t, config, 1);
  const writes = Array.from({ length: 40 }, (_, n) =>
    waiting.swap(`${n}`, undefined, write('1')).catch((e) => e.cause),
  );
  t.strictSame(new Set(await Promise.all(writes)), new Set(['the write reached 0 of 1 replicas']));
});
