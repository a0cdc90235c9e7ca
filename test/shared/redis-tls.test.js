// Redis as it is hosted: behind TLS, with a certificate that holds a name and no address.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import t from 'tap';
import { toPem, validity } from '#identity/keys/rotate';
import { generateKey, selfSign } from '#identity/self-signed';
import { RedisStore } from '#shared/store/redis';
import { scratch, until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { startRedis } from '../support/redis.js';

async function certificateFor(host) {
  const key = await generateKey('ec');
  const cert = (await selfSign(key, { subject: `CN=${host}`, hosts: [host], ...validity() })).toString();
  const file = path.join(scratch(), 'redis.pem');
  writeFileSync(file, cert + toPem(key));
  return { cert, key: toPem(key), file };
}
const named = await certificateFor('localhost');

/** Its plain port stays open for the test's own client. */
async function startWithTls(t, { file }, lines = [], args = []) {
  const tlsPort = await freePort();
  const files = ['cert', 'key', 'ca-cert'].map((name) => `tls-${name}-file ${file}`);
  const redis = await startRedis(t, {
    args,
    lines: [`tls-port ${tlsPort}`, 'tls-auth-clients no', ...files, ...lines],
  });
  return { ...redis, tlsPort };
}

async function open(t, config, { cert } = named) {
  const store = await RedisStore.open(config, {
    namespace: 'a',
    waitForReplicas: 0,
    clock: Date.now,
    tls: { ca: cert },
  });
  t.teardown(() => store.close());
  return store;
}

async function assertStores(t, config) {
  const store = await open(t, config);
  await until('a write', () => store.swap('key', undefined, { value: 'kept', expiresAt: Date.now() + 60_000 }));
  t.strictSame(await store.read('key'), { value: 'kept' });
}

t.test('a front that routes by the server name gets it', needsRedis, async (t) => {
  const { port } = await startRedis(t);
  const names = new Set();
  const front = createServer(named, (socket) => {
    names.add(socket.servername);
    pipeline(socket, connect(port, '127.0.0.1'), socket, () => {});
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => void front.close());
  await assertStores(t, `rediss://localhost:${front.address().port}`);
  t.strictSame([...names], ['localhost']);
});

for (const [announces, lines] of Object.entries({
  'its name': ['cluster-announce-hostname localhost', 'cluster-preferred-endpoint-type hostname'],
  'its address': ['cluster-announce-ip 127.0.0.1'],
})) {
  t.test(`a Cluster that announces ${announces}`, needsRedis, async (t) => {
    const cluster = ['cluster-enabled yes', 'tls-cluster yes', `cluster-port ${await freePort()}`];
    const { client, tlsPort } = await startWithTls(t, named, [...cluster, ...lines]);
    await client.call('cluster', 'addslotsrange', 0, 16_383);
    await assertStores(t, { cluster: [`localhost:${tlsPort}`], tls: true });
  });
}

t.test('a sentinel that gives the address of its primary', needsRedis, async (t) => {
  const primary = await startWithTls(t, named);
  const lines = ['tls-replication yes', `sentinel monitor main 127.0.0.1 ${primary.tlsPort} 1`];
  const { tlsPort } = await startWithTls(t, named, lines, ['--sentinel']);
  await assertStores(t, { sentinels: [`localhost:${tlsPort}`], name: 'main', tls: true });
});

t.test('a certificate for another name is refused', needsRedis, async (t) => {
  const other = await certificateFor('other.example');
  const { tlsPort } = await startWithTls(t, other);
  for (const config of [`rediss://localhost:${tlsPort}`, { cluster: [`localhost:${tlsPort}`], tls: true }]) {
    await t.rejects((await open(t, config, other)).requireWritable(), { status: 503, cause: /does not match/ });
  }
});
