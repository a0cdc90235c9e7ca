import { isIP } from 'node:net';
import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { InputError } from '../errors.js';
import { StoreConfig } from '../store/config.js';

/** A misspelt key must not pass for a missing one. */
export const section = <T extends TProperties>(keys: T, options: object = {}) =>
  Type.Object(keys, { additionalProperties: false, ...options });

export const paths = (description: string) => Type.Array(Type.String({ minLength: 1 }), { default: [], description });

export const textOrNull = (description: string) =>
  Type.Union([Type.String({ minLength: 1 }), Type.Null()], { default: null, description });

const host = Type.String({ minLength: 1, default: '127.0.0.1', description: 'The address to listen on' });
const port = Type.Integer({ minimum: 1, maximum: 65_535, description: 'The port to listen on' });

/** The keys of both servers. The reference in the docs is generated from these descriptions. */
export const ServerConfig = section({
  version: Type.Literal(1, { default: 1, description: 'The format of this file' }),
  url: Type.String({ description: 'The public address, with its path prefix if it has one' }),
  listen: section({ host, port }),
  keys: Type.String({ minLength: 1, default: 'keys', description: 'The key folder' }),
  store: StoreConfig,
  maxRecords: Type.Integer({
    minimum: 1,
    default: 250_000,
    description: 'How many bookings or sessions the memory store holds. Beyond that, new ones get 503',
  }),
  waitForReplicas: Type.Integer({
    minimum: 0,
    default: 0,
    description: 'How many Redis replicas must have a write before it is answered',
  }),
  workers: Type.Integer({ minimum: 1, maximum: 256, default: 1, description: 'Processes. More than one needs Redis' }),
  tls: section(
    {
      certificate: textOrNull('With `key`: serve HTTPS with this certificate chain'),
      key: textOrNull("The certificate's private key"),
      pinned: paths('Further certificates for wallets to pin: that of a proxy which ends TLS, or the next one'),
      clientCa: textOrNull('Backend routes then need a client certificate from this CA'),
      clientCertificate: textOrNull('With `clientKey`: shown to peers that ask for one. Otherwise `certificate` is'),
      clientKey: textOrNull("The client certificate's private key"),
      peerCa: textOrNull("Trusted beside Node's own CAs when calling the other server, a booking system or Redis"),
    },
    { default: {} },
  ),
  trustProxy: Type.Array(Type.String(), {
    default: [],
    description: 'The addresses or CIDR ranges of the proxies whose `X-Forwarded-For` is believed',
  }),
  rateLimitPerMinute: Type.Integer({
    minimum: 0,
    default: 600,
    description: 'Requests per client address on the routes that wallets call; 0 turns the limit off',
  }),
  metrics: Type.Union([section({ host, port }), Type.Null()], {
    default: null,
    description: '`{"host", "port"}`: where to serve `/metrics` for Prometheus',
  }),
  logLevel: Type.Union(
    (['trace', 'debug', 'info', 'warn', 'error', 'silent'] as const).map((level) => Type.Literal(level)),
    { default: 'info', description: '`trace`, `debug`, `info` (a line per request), `warn`, `error` or `silent`' },
  ),
  drainSeconds: Type.Integer({
    minimum: 0,
    default: 2,
    description: 'How long a server goes on taking requests after SIGTERM, while a load balancer sees it unready',
  }),
});

/** `folder` is where the file lies; every path in it is relative to that. */
export type ServerConfig = Static<typeof ServerConfig> & { folder: string };

export const isWebUrl = (text: string): boolean => /^https?:\/\//i.test(text) && URL.canParse(text);

/** Returns an http(s) URL in its normal form, without a closing slash, so that routes can be appended. */
export function readBaseUrl(key: string, text: string): string {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || /[?#]/.test(url.href)) {
    throw new InputError(`${key}: expected an http or https URL without credentials, query or fragment`);
  }
  return url.href.replace(/\/+$/, '');
}

export function requireDistinct<Entry>(key: string, entries: Entry[], member: keyof Entry & string): void {
  const index = entries.findIndex((entry, at) => entries.findIndex((other) => other[member] === entry[member]) < at);
  if (index >= 0) throw new InputError(`${key}[${index}].${member}: is listed twice`);
}

/** The mistakes that a schema cannot see. */
export function checkServerConfig<T extends ServerConfig>(config: T): T {
  const { store, tls } = config;
  const mistakes: [boolean, string][] = [
    [
      store === 'memory' && config.workers > 1,
      'workers: more than one needs a Redis store, as processes do not share the memory store',
    ],
    [store === 'memory' && config.waitForReplicas > 0, 'waitForReplicas: needs a Redis store'],
    [
      store !== 'memory' && typeof store === 'string' && !isRedisUrl(store),
      'store: is no valid URL; special characters in a password must be percent-encoded',
    ],
    [!tls.certificate !== !tls.key, 'tls.certificate and tls.key: give both or neither'],
    [!tls.clientCertificate !== !tls.clientKey, 'tls.clientCertificate and tls.clientKey: give both or neither'],
    [
      !!tls.clientCa && !tls.certificate,
      'tls.clientCa: needs tls.certificate, as only the end of TLS sees client certificates',
    ],
    [!config.trustProxy.every(isAddressOrRange), 'trustProxy: expected addresses or CIDR ranges, such as 10.0.0.0/8'],
    [config.metrics?.port === config.listen.port, 'metrics.port: must differ from listen.port'],
  ];
  for (const [isMade, message] of mistakes) if (isMade) throw new InputError(message);
  return { ...config, url: readBaseUrl('url', config.url) };
}

function isRedisUrl(text: string): boolean {
  try {
    decodeURIComponent(text);
    return /^(\/\d*)?$/.test(new URL(text).pathname) && !text.includes('#');
  } catch {
    return false;
  }
}

function isAddressOrRange(text: string): boolean {
  const [, address = '', bits = '1'] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  return isIP(address) > 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}
