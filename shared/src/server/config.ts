import { isIP } from 'node:net';
import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { InputError } from '../errors.js';
import { StoreConfig } from '../store/config.js';
import { refuseVariableName } from './secrets.js';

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
  version: Type.Literal(1, { default: 1, description: 'The version of the configuration format' }),
  url: Type.String({ description: 'The public URL of this server, including any path prefix' }),
  listen: section({ host, port }),
  keys: Type.String({ minLength: 1, default: 'keys', description: "The folder that holds this server's private keys" }),
  store: StoreConfig,
  maxRecords: Type.Integer({
    minimum: 1,
    default: 250_000,
    description: 'How many bookings or sessions the memory store holds. When it is full, new ones get 503',
  }),
  waitForReplicas: Type.Integer({
    minimum: 0,
    default: 0,
    description: 'How many Redis replicas must confirm a write before the server answers',
  }),
  workers: Type.Integer({
    minimum: 1,
    maximum: 256,
    default: 1,
    description: 'How many processes serve requests. More than one needs Redis',
  }),
  tls: section(
    {
      certificate: textOrNull('A file with the certificate chain for serving HTTPS. Needs `tls.key`'),
      key: textOrNull('A file with the private key of `tls.certificate`'),
      pinned: paths(
        'Files with more TLS certificates for wallets to pin, such as that of a proxy or of the next renewal',
      ),
      clientCa: textOrNull(
        'A file with a CA certificate. If set, the other server must show a client certificate from this CA',
      ),
      clientCertificate: textOrNull(
        'A file with the client certificate to show to other servers. If unset, `tls.certificate` is shown',
      ),
      clientKey: textOrNull('A file with the private key of `tls.clientCertificate`'),
      peerCa: textOrNull(
        "A file with CAs to trust, besides Node's own, when calling the other server, a booking system or Redis",
      ),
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
    description:
      'How many requests a minute wallets may make: per booking with a valid token, and per IP address without one. 0 turns the limit off',
  }),
  metrics: Type.Union([section({ host, port }), Type.Null()], {
    default: null,
    description: 'Where to serve `/metrics` for Prometheus, as `{"host", "port"}`',
  }),
  logLevel: Type.Union(
    (['trace', 'debug', 'info', 'warn', 'error', 'silent'] as const).map((level) => Type.Literal(level)),
    { default: 'info', description: '`trace`, `debug`, `info` (a line per request), `warn`, `error` or `silent`' },
  ),
  drainSeconds: Type.Integer({
    minimum: 0,
    default: 2,
    description: 'How long the server still takes requests after SIGTERM, so that a load balancer can notice',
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
  if (typeof store === 'object') {
    refuseVariableName('store.password', store.password);
    if ('sentinels' in store) refuseVariableName('store.sentinelPassword', store.sentinelPassword);
  } else if (store !== 'memory')
    refuseVariableName("store: the URL's password", decodeURIComponent(new URL(store).password));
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
