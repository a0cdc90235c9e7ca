import { createHash } from 'node:crypto';
import type { Logger } from 'pino';
import { Gauge, Registry } from 'prom-client';
import type { Clock } from '../protocol/time.js';
import { MemoryStore } from '../store/memory.js';
import type { Store } from '../store/store.js';
import type { ServerConfig } from './config.js';
import { Peers } from './peers.js';
import { loadTls, type Tls } from './tls.js';

/** What an app is built from, besides its configuration. */
export interface Dependencies {
  clock: Clock;
  log: Logger;
  metrics: Registry;
  peers: Peers;
  store: Store;
  tls: Tls;
}

export async function openDependencies(
  config: ServerConfig,
  log: Logger,
  clock: Clock = Date.now,
): Promise<Dependencies> {
  const tls = loadTls(config);
  const store = await openStore(config, tls, clock);
  const metrics = new Registry();
  new Gauge({
    name: 'dcc_pending_callbacks',
    help: 'Records in the store with a verdict that the other side has yet to take',
    aggregator: 'first',
    registers: [metrics],
    async collect() {
      this.set(await store.countDue().catch(() => Number.NaN));
    },
  });
  return { clock, log, metrics, peers: new Peers(tls.client), store, tls };
}

export async function closeDependencies({ peers, store }: Dependencies): Promise<void> {
  await Promise.all([peers.close(), store.close()]);
}

async function openStore(
  { store, url, maxRecords, waitForReplicas }: ServerConfig,
  tls: Tls,
  clock: Clock,
): Promise<Store> {
  if (store === 'memory') return new MemoryStore(maxRecords, clock);
  const [{ RedisStore }, { connect }] = await Promise.all([
    import('../store/redis.js'),
    import('../store/redis-connection.js'),
  ]);
  const namespace = `dcc:${createHash('sha256').update(url).digest('hex').slice(0, 12)}`;
  return new RedisStore(connect(store, { secureContext: tls.client }), { namespace, waitForReplicas, clock });
}
