import { createHash } from 'node:crypto';
import type { Logger } from 'pino';
import { Gauge, Registry } from 'prom-client';
import type { Clock } from '../protocol/time.js';
import type { RedisConfig } from '../store/config.js';
import { MemoryStore } from '../store/memory.js';
import type { RedisStore } from '../store/redis.js';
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
  const peers = new Peers(tls.client);
  const store =
    config.store === 'memory'
      ? new MemoryStore(config.maxRecords, clock)
      : await openRedis(config.store, config, { clock, log, tls });
  const metrics = new Registry();
  new Gauge({
    name: 'dcc_pending_callbacks',
    help: 'Records in the store with a verdict or webhook event that has not been delivered',
    aggregator: 'first',
    registers: [metrics],
    async collect() {
      this.set(await store.countDue().catch(() => Number.NaN));
    },
  });
  return { clock, log, metrics, peers, store, tls };
}

export async function closeDependencies({ peers, store }: Dependencies): Promise<void> {
  await Promise.all([peers.close(), store.close()]);
}

/** Loaded only when asked for, so that a server with the memory store does not carry the Redis client. */
export async function openRedis(
  store: RedisConfig,
  { url, waitForReplicas }: ServerConfig,
  { clock, log, tls }: { clock: Clock; log?: Logger; tls: Tls },
): Promise<RedisStore> {
  const { RedisStore } = await import('../store/redis.js');
  const namespace = `dcc:${createHash('sha256').update(url).digest('hex').slice(0, 12)}`;
  return RedisStore.open(store, { namespace, waitForReplicas, clock, log, tls: { secureContext: tls.client } });
}
