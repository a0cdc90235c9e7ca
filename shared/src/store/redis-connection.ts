import { isIP } from 'node:net';
import { type ConnectionOptions, checkServerIdentity } from 'node:tls';
import { Cluster, Redis } from 'ioredis';
import type { Logger } from 'pino';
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

const SINGLE = {
  ...FAIL_FAST,
  enableOfflineQueue: false,
  retryStrategy,
  // After a failover the old primary may come back as a replica.
  reconnectOnError: ({ message }: Error) => message.includes('READONLY'),
};

/** A client that connects in the background, and again whenever the connection is lost. It knows why it is down. */
export class RedisConnection {
  readonly client: Redis | Cluster;
  /** Resolves when the first try to connect has succeeded or failed. */
  readonly opened: Promise<void>;
  /** Why there is no connection, if there is none. */
  fault?: string;
  /** Redis has refused the URL's database number. The client would go on with database 0, so it must not be used. */
  lacksDatabase = false;
  #isBatching = false;

  constructor(config: RedisConfig, trust: ConnectionOptions, log?: Logger) {
    this.client = createClient(config, trust);
    const noteFault = (cause: string): void => {
      if (!this.fault) log?.warn({ cause }, 'no Redis can be used at the address under "store"');
      this.fault = cause;
    };
    let nodeFault: string | undefined;
    this.client.on('node error', (error: Error) => {
      // That the connection has closed follows the error that says why.
      if (error.message !== 'Connection is closed.') nodeFault = causeOf(error);
    });
    this.client.on('connect', () => {
      this.lacksDatabase = false;
    });
    this.client.on('error', (error: Error & { command?: { name: string } }) => {
      if (error.command?.name === 'select') this.lacksDatabase = true;
      // A Cluster's own error says only that no node could be asked.
      noteFault(nodeFault ?? causeOf(error));
    });
    this.client.on('ready', () => {
      if (this.lacksDatabase) return;
      if (this.fault) log?.info('Redis answers again');
      this.fault = nodeFault = undefined;
    });
    this.opened = new Promise((resolve) => {
      // Another program at the address may close the connection, or stay silent, without causing an error.
      const deadline = setTimeout(() => {
        noteFault('it does not answer as Redis does');
        resolve();
      }, 2 * TIMEOUT_MS);
      const settle = (): void => resolve(clearTimeout(deadline));
      for (const event of ['ready', 'error', 'end']) this.client.once(event, settle);
    });
  }

  /** Holds commands until this iteration of the event loop ends, so that they share one packet and one answer. */
  batchCommands(): void {
    if (this.#isBatching) return;
    this.#isBatching = true;
    const nodes = this.client instanceof Cluster ? this.client.nodes('master') : [this.client];
    const sockets = nodes.filter(({ status }) => status === 'ready').map(({ stream }) => stream);
    for (const socket of sockets) socket.cork();
    setImmediate(() => {
      this.#isBatching = false;
      for (const socket of sockets) socket.uncork();
    });
  }
}

/** A name with several addresses fails with an AggregateError, which has a code and no message. */
const causeOf = ({ message, code, name }: NodeJS.ErrnoException): string => message || code || name;

function toAddress(text: string): { host: string; port: number } {
  const colon = text.lastIndexOf(':');
  return { host: text.slice(0, colon).replace(/^\[|\]$/g, ''), port: Number(text.slice(colon + 1)) };
}

/** Hosted Redis goes by the name in the handshake (SNI), which Node sends only when told. An address is no name. */
const nameIn = (host: string): string | undefined => (isIP(host.replace(/^\[|\]$/g, '')) ? undefined : host);

/**
 * For a host that a Cluster or a sentinel has named. Hosted ones often give an address while their certificate
 * holds only the name in our configuration, so that name is then sent, and either is accepted.
 */
function tlsForNode(trust: ConnectionOptions, host: string, configured: { host: string }[]): ConnectionOptions {
  const servername = nameIn(host) ?? configured.find((entry) => nameIn(entry.host))?.host;
  return {
    ...trust,
    servername,
    checkServerIdentity: (name, certificate) =>
      checkServerIdentity(host, certificate) && checkServerIdentity(name, certificate),
  };
}

function createClient(config: RedisConfig, trust: ConnectionOptions): Redis | Cluster {
  if (typeof config === 'string') {
    const tls = { ...trust, servername: nameIn(new URL(config).hostname) };
    return new Redis(config, { ...SINGLE, ...(config.startsWith('rediss') && { tls }) });
  }
  return 'cluster' in config ? createCluster(config, trust) : createSentinelClient(config, trust);
}

function createCluster(config: Extract<RedisConfig, { cluster: unknown }>, trust: ConnectionOptions): Cluster {
  const seeds = config.cluster.map(toAddress);
  const cluster = new Cluster(seeds, {
    redisOptions: {
      ...FAIL_FAST,
      username: config.username,
      password: config.password,
      ...(config.tls && { tls: trust }),
    },
    enableOfflineQueue: false,
    clusterRetryStrategy: retryStrategy,
    slotsRefreshInterval: 5000,
    retryDelayOnFailover: 0,
    retryDelayOnClusterDown: 0,
    maxRedirections: 3,
    // By default the names are replaced by addresses, which a certificate does not hold.
    ...(config.tls && { dnsLookup: (name, done) => done(null, name) }),
  });
  // A node is announced before it connects, which is the only chance to give each its own name.
  return cluster.on('+node', (node: Redis) => {
    if (config.tls) node.options.tls = tlsForNode(trust, node.options.host ?? '', seeds);
    // The client asks for the slots on a duplicate connection, and would hide why that one fails.
    const duplicate = node.duplicate.bind(node);
    node.duplicate = ((options) =>
      duplicate(options).on('error', (error) => cluster.emit('node error', error))) as Redis['duplicate'];
  });
}

function createSentinelClient(config: Extract<RedisConfig, { sentinels: unknown }>, trust: ConnectionOptions): Redis {
  const sentinels = config.sentinels.map(toAddress);
  const [name, ...otherNames] = new Set(sentinels.map(({ host }) => nameIn(host)));
  const tls = { ...trust };
  return new Redis({
    ...SINGLE,
    username: config.username,
    password: config.password,
    sentinels,
    name: config.name,
    sentinelPassword: config.sentinelPassword,
    sentinelCommandTimeout: TIMEOUT_MS,
    sentinelRetryStrategy: retryStrategy,
    failoverDetector: true,
    ...(config.tls && {
      tls,
      enableTLSForSentinelMode: true,
      // The client has one set of options for all sentinels, so a name can be sent only if they share it.
      sentinelTLS: { ...trust, servername: otherNames.length ? undefined : name },
      // This is called with the primary's address just before the client connects to it.
      natMap(address: string) {
        Object.assign(tls, tlsForNode(trust, toAddress(address).host, sentinels));
        return null;
      },
    }),
  });
}
