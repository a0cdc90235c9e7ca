// Real Redis processes on free loopback ports. Each ends with its test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { Redis } from 'ioredis';
import { scratch, until } from './command.js';
import { freePort } from './ports.js';

export async function startRedis(t, { lines = [], args = [], port, dir = scratch() } = {}) {
  port ??= await freePort();
  const file = path.join(dir, 'redis.conf');
  writeFileSync(file, [`port ${port}`, 'bind 127.0.0.1', `dir ${dir}`, ...lines].join('\n'));
  const child = spawn('redis-server', [file, ...args], { stdio: 'ignore' });
  const exited = once(child, 'exit');
  const client = new Redis(port, '127.0.0.1', { retryStrategy: () => 50, maxRetriesPerRequest: 0 }).on(
    'error',
    () => {},
  );
  const kill = () => {
    client.disconnect();
    child.kill('SIGKILL');
    return exited;
  };
  process.setMaxListeners(0).once('exit', kill);
  t.teardown(kill);
  await until('Redis', () => client.ping());
  const restart = () => startRedis(t, { lines, args, port, dir });
  return {
    port,
    client,
    kill,
    restart,
    pid: child.pid,
    address: `127.0.0.1:${port}`,
    url: `redis://127.0.0.1:${port}`,
  };
}

/** A primary, its replicas and one sentinel. */
export async function startSentinel(t, replicaCount = 1) {
  const lines = ['repl-diskless-sync-delay 0'];
  const primary = await startRedis(t, { lines });
  const replicas = await Promise.all(
    Array.from({ length: replicaCount }, () =>
      startRedis(t, { lines: [...lines, `replicaof 127.0.0.1 ${primary.port}`] }),
    ),
  );
  await until('replication', async () => (await primary.client.info()).match(/state=online/g)?.length === replicaCount);
  const sentinel = await startRedis(t, {
    args: ['--sentinel'],
    lines: [
      `sentinel monitor main 127.0.0.1 ${primary.port} 1`,
      'sentinel down-after-milliseconds main 2000',
      'sentinel failover-timeout main 4000',
    ],
  });
  await until('the sentinel to meet the replicas', async () => {
    const known = await sentinel.client.call('sentinel', 'replicas', 'main');
    return known.filter((fields) => fields[fields.indexOf('master-link-status') + 1] === 'ok').length === replicaCount;
  });
  return { primary, replicas, config: { sentinels: [sentinel.address], name: 'main' } };
}

/** Three primaries with a third of the slots each. */
export async function startCluster(t) {
  const nodes = [];
  for (const [first, last] of [
    [0, 5460],
    [5461, 10_922],
    [10_923, 16_383],
  ]) {
    const bus = await freePort();
    const node = {
      bus,
      ...(await startRedis(t, { lines: ['cluster-enabled yes', 'appendonly yes', `cluster-port ${bus}`] })),
    };
    await node.client.call('cluster', 'addslotsrange', first, last);
    for (const other of nodes) await node.client.call('cluster', 'meet', '127.0.0.1', other.port, other.bus);
    nodes.push(node);
  }
  for (const { client } of nodes)
    await until('a cluster', async () => /cluster_state:ok/.test(await client.cluster('INFO')));
  return { nodes, config: { cluster: nodes.map(({ address }) => address) } };
}
