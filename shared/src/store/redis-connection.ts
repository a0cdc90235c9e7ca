import type { ConnectionOptions } from 'node:tls';
import { Cluster, Redis } from 'ioredis';
import type { RedisConfig } from './config.js';

/** Short enough that a request which needs the store twice is still answered within 5 s. */
export const TIMEOUT_MS = 1500;

const retryStrategy = (failures: number): number => Math.min(failures * 100, 1000);

// While Redis is away a command fails at once. It is never sent later, when its caller has been told 503.
const FAIL_FAST = {
  commandTimeout: TIMEOUT_MS,
  connectTimeout: TIMEOUT_MS,
  maxRetriesPerRequest: 0,
  autoResendUnfulfilledCommands: false,
  // A host that vanishes closes no connection; only its silence tells.
  socketTimeout: 2 * TIMEOUT_MS,
};

function toAddress(text: string): { host: string; port: number } {
  const colon = text.lastIndexOf(':');
  return { host: text.slice(0, colon).replace(/^\[|\]$/g, ''), port: Number(text.slice(colon + 1)) };
}

/** Connects in the background, and again whenever the connection is lost. */
export function connect(config: RedisConfig, trust: ConnectionOptions): Redis | Cluster {
  const single = {
    ...FAIL_FAST,
    enableOfflineQueue: false,
    retryStrategy,
    // After a failover the old primary may come back as a replica.
    reconnectOnError: ({ message }: Error) => message.includes('READONLY'),
  };
  if (typeof config === 'string')
    return new Redis(config, { ...single, ...(config.startsWith('rediss') && { tls: trust }) });

  const access = { username: config.username, password: config.password, tls: config.tls ? trust : undefined };
  if ('cluster' in config) {
    return new Cluster(config.cluster.map(toAddress), {
      redisOptions: { ...FAIL_FAST, ...access },
      enableOfflineQueue: false,
      clusterRetryStrategy: retryStrategy,
      slotsRefreshInterval: 5000,
      retryDelayOnFailover: 0,
      retryDelayOnClusterDown: 0,
      maxRedirections: 3,
    });
  }
  return new Redis({
    ...single,
    ...access,
    sentinels: config.sentinels.map(toAddress),
    name: config.name,
    sentinelPassword: config.sentinelPassword,
    sentinelTLS: access.tls,
    enableTLSForSentinelMode: config.tls,
    sentinelCommandTimeout: TIMEOUT_MS,
    sentinelRetryStrategy: retryStrategy,
    failoverDetector: true,
  });
}
