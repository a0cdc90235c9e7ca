import { type Static, Type } from '@sinclair/typebox';
import { InputError } from '#shared/errors';
import { toCountry } from '#shared/protocol/countries';
import { ECDH_GCM, RSA_CBC, RSA_GCM } from '#shared/protocol/schemes';
import { checkServerConfig, readBaseUrl, requireDistinct, ServerConfig, section } from '#shared/server/config';
import { loadConfig } from '#shared/server/config-file';
import { Source } from '#trust-data/sources/config';

export const SERVICE_KEYS = ['signing', 'rsa', 'ecdh'] as const;

const sources = (description: string) => Type.Array(Source, { default: [], description });

const ProviderConfig = section({
  identity: Type.String({ description: "The URL of the decorator's identity document" }),
  rules: sources("Sources of the provider's own rules"),
  legacyTokens: Type.Boolean({
    default: false,
    description: "Whether to accept the tokens of the EU's Java decorator, which have any `iss` and may lack `aud`",
  }),
});
export type ProviderConfig = Static<typeof ProviderConfig>;

export const ServiceConfig = section({
  ...ServerConfig.properties,
  providers: Type.Array(ProviderConfig, { minItems: 1, description: 'The decorators that may use this service' }),
  trust: sources('Sources of the signers whose certificates count as genuine'),
  rules: sources('Sources of national business rules'),
  valueSets: sources('Sources of value sets, the lists of codes that rules refer to'),
  revocations: sources('Sources of revocations'),
  schemes: Type.Array(Type.Union([Type.Literal(ECDH_GCM), Type.Literal(RSA_GCM), Type.Literal(RSA_CBC)]), {
    minItems: 1,
    uniqueItems: true,
    default: [ECDH_GCM, RSA_GCM],
    description: `The encryption schemes to offer. Add \`${RSA_CBC}\` only for wallets that need it`,
  }),
  unrestricted: Type.Array(Type.String(), {
    default: [],
    description: 'Destination countries that have no entry rules. Any other destination without rules gives `CHK`',
  }),
  sandbox: Type.Boolean({
    default: false,
    description: 'Set by `init --sandbox`. The service then warns at each start that it is for tests',
  }),
  refreshSeconds: Type.Integer({ minimum: 1, default: 1800, description: 'How often sources are refreshed' }),
  maxStaleSeconds: Type.Integer({
    minimum: 1,
    default: 172_800,
    description: 'How long a source may go without a refresh before verdicts carry `STALE`',
  }),
  publish: Type.Boolean({
    default: false,
    description: 'Whether to publish the trust data and revocations, for devices that verify offline',
  }),
  dataDir: Type.String({
    minLength: 1,
    default: 'data',
    description: 'The folder in which the service caches trust data between starts',
  }),
});
export type ServiceConfig = Static<typeof ServiceConfig> & { folder: string };

export const SANDBOX_WARNING = 'this is a sandbox: it accepts test certificates, so never use it for real travellers';

export const loadServiceConfig = (file: string): Promise<ServiceConfig> => loadConfig(file, ServiceConfig, check);

function check(config: ServiceConfig): ServiceConfig {
  const providers = config.providers.map((provider, index) => ({
    ...provider,
    identity: readBaseUrl(`providers[${index}].identity`, provider.identity),
  }));
  requireDistinct('providers', providers, 'identity');
  const unrestricted = config.unrestricted.map((code, index) => {
    const country = toCountry(code);
    if (!country) throw new InputError(`unrestricted[${index}]: expected a country code such as NL`);
    return country;
  });
  return checkServerConfig({ ...config, providers, unrestricted });
}
