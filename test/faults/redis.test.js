import { randomUUID } from 'node:crypto';
import t from 'tap';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { begin, detailOf, outcome, requestToken, seal, send, submit } from '../support/protocol.js';
import { startCluster, startRedis, startSentinel } from '../support/redis.js';
import { prepareStack, startStack } from '../support/stack.js';
import { assertNothingLost, startLoad } from './load.js';

/** Two services and a decorator on `store`, with check-ins running. */
async function startBusy(t, store, more) {
  const stack = await startStack(t, { service: { store, ...more }, decorator: { store, ...more } });
  const second = await stack.start('service', { port: await freePort() });
  const load = startLoad(stack, { services: [stack.V, second.url] });
  t.teardown(load.stop);
  await load.more(10);
  return { stack, load };
}

t.test('a Redis that dies or hangs gives 503, and the check-in goes on afterwards', needsRedis, async (t) => {
  const password = randomUUID();
  const lines = ['appendonly yes', 'appendfsync always', `user shop on >${password} ~* +@all`];
  const redis = await startRedis(t, { lines });
  const store = redis.url.replace('//', `//shop:${password}@`);
  const stack = await startStack(t, { service: { store }, decorator: { store } });
  const good = issue(stack.issuer, vaccination()).text;
  const booking = await stack.book();
  const attempt = await begin(booking);
  const readiness = () => Promise.all([stack.V, stack.D].map((base) => outcome(fetch(`${base}/health/ready`))));

  for (const fail of [() => process.kill(redis.pid, 'SIGSTOP'), redis.kill]) {
    await fail();
    const outcomes = await Promise.all([
      outcome(send(attempt, seal(attempt, good))),
      outcome(requestToken(booking.qr)),
      outcome(stack.api('GET', `/bookings/${booking.subject}`)),
      readiness(),
    ]);
    t.strictSame(outcomes.flat(), Array(5).fill('503 store-unavailable'));
    t.equal(await outcome(fetch(`${stack.V}/health/live`)), '200');
  }

  await redis.restart();
  await until('recovery', async () => (await readiness()).join() === '200,200');
  t.equal((await submit(attempt, good)).result, 'OK');
  t.equal((await stack.statusOf(booking)).status, 'OK');
  t.notMatch(stack.service.log + stack.decorator.log, password);
});

t.test('a Redis that is full, read-only, absent or without the database is named', needsRedis, async (t) => {
  const { url, client } = await startRedis(t);
  const stack = await prepareStack(t);
  await t.rejects(stack.start('decorator', { store: `${url}/16` }), /store: Redis has no database/);

  const nobody = await freePort();
  const lost = await stack.start('service', { store: `redis://127.0.0.1:${nobody}`, ready: false });
  t.match(lost.log, /"level":40.*ECONNREFUSED.*no Redis can be used/);

  await stack.start('decorator', { store: `${url}/15` });
  const whyNotReady = () => detailOf(fetch(`${stack.D}/health/ready`));
  await client.config('SET', 'maxmemory', '1');
  t.equal(await whyNotReady(), 'Redis is full.');
  await client.config('SET', 'maxmemory', '0');
  t.equal(await whyNotReady(), undefined);
  await client.replicaof('127.0.0.1', nobody);
  t.equal(await whyNotReady(), 'Redis is read-only.');
});

t.test("Sentinel's primary is killed; waiting for replicas loses nothing", needsRedis, async (t) => {
  const { primary, config } = await startSentinel(t, 2);
  const { stack, load } = await startBusy(t, config, { waitForReplicas: 1 });
  await primary.kill();
  await until('a failure', () => load.errors.some((error) => error.includes('store-unavailable')));
  await load.more(20);
  await load.stop();
  await assertNothingLost(t, stack, load);
});

t.test('a Cluster of three loses a node and gets it back', needsRedis, async (t) => {
  const { nodes, config } = await startCluster(t);
  const { stack, load } = await startBusy(t, config);
  await nodes[1].kill();
  await until('a failure', () => load.errors.some((error) => error.includes('store-unavailable')));
  await nodes[1].restart();
  await until('readiness', async () => (await fetch(`${stack.D}/health/ready`)).ok);
  await load.more(20);
  await load.stop();
  await assertNothingLost(t, stack, load);
});
