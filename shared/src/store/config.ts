import { type Static, Type } from '@sinclair/typebox';

const addresses = Type.Array(Type.String({ pattern: '^.+:\\d+$' }), { minItems: 1 });
const access = {
  username: Type.Optional(Type.String()),
  password: Type.Optional(Type.String()),
  tls: Type.Optional(Type.Boolean()),
};

const RedisConfig = [
  Type.String({ pattern: '^rediss?://' }),
  Type.Object(
    { sentinels: addresses, name: Type.String(), sentinelPassword: Type.Optional(Type.String()), ...access },
    { additionalProperties: false },
  ),
  Type.Object({ cluster: addresses, ...access }, { additionalProperties: false }),
] as const;
export type RedisConfig = Static<(typeof RedisConfig)[number]>;

export const StoreConfig = Type.Union([Type.Literal('memory'), ...RedisConfig], {
  default: 'memory',
  description:
    'Where bookings or sessions are kept: `"memory"`, a `redis://` or `rediss://` URL, `{"sentinels": ["host:port"], "name"}` or `{"cluster": ["host:port"]}`. ' +
    'Both objects also take `username`, `password` and `tls: true`. The Sentinel object also takes `sentinelPassword`',
});
