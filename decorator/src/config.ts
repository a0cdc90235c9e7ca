import { type Static, Type } from '@sinclair/typebox';
import { InputError } from '#shared/errors';
import {
  checkServerConfig,
  isWebUrl,
  paths,
  readBaseUrl,
  requireDistinct,
  ServerConfig,
  section,
  textOrNull,
} from '#shared/server/config';
import { loadConfig } from '#shared/server/config-file';
import { refuseVariableName } from '#shared/server/secrets';

export const DECORATOR_KEYS = ['signing', 'storage'] as const;

const DAY_SECONDS = 86_400;

/** The limits keep the QR code readable. */
const shown = (description: string, maxLength: number) => Type.String({ minLength: 1, maxLength, description });

const ValidationServiceConfig = section({
  name: shown("The service's name, shown by wallets", 100),
  url: Type.String({ description: "The service's public address" }),
  certificates: paths(
    'Files with the TLS certificates of the service, for wallets to pin. If empty, wallets pin the certificate that the service presents',
  ),
});
export type ValidationServiceConfig = Static<typeof ValidationServiceConfig>;

export const DecoratorConfig = section({
  ...ServerConfig.properties,
  name: shown("The provider's name, shown by wallets", 100),
  consent: shown('The text that wallets ask the traveller to agree to', 800),
  privacyUrl: shown("The URL of the provider's privacy notice", 300),
  apiKeys: Type.Array(Type.String({ pattern: '^[!-~]+$' }), {
    minItems: 1,
    description: 'Bearer tokens for the booking API',
  }),
  validationServices: Type.Array(ValidationServiceConfig, {
    minItems: 1,
    description: 'The services that wallets may choose from',
  }),
  bookingSystem: section(
    {
      tokenContent: textOrNull(
        'A URL with `{subject}`, from which the decorator reads a booking that it does not hold',
      ),
      result: textOrNull('A URL with `{subject}`, to which the decorator sends every verdict'),
    },
    { default: {} },
  ),
  bookingSeconds: Type.Integer({
    minimum: 1,
    maximum: 30 * DAY_SECONDS,
    default: 3600,
    description: "How long a booking, its QR code and the traveller's data last",
  }),
  verdictSeconds: Type.Integer({
    minimum: 1,
    maximum: 400 * DAY_SECONDS,
    default: DAY_SECONDS,
    description: 'How long the decorator keeps a verdict and tries to deliver it to the booking system',
  }),
  maxWaitingPages: Type.Integer({
    minimum: 0,
    default: 10_000,
    description:
      'How many open check-in pages each process tells of verdicts at once. Further pages ask for the status now and then',
  }),
});
export type DecoratorConfig = Static<typeof DecoratorConfig> & { folder: string };

export const loadDecoratorConfig = (file: string): Promise<DecoratorConfig> => loadConfig(file, DecoratorConfig, check);

function check(config: DecoratorConfig): DecoratorConfig {
  for (const [index, key] of config.apiKeys.entries()) refuseVariableName(`apiKeys[${index}]`, key);
  if (!isWebUrl(config.privacyUrl)) throw new InputError('privacyUrl: expected an http or https URL');
  for (const [key, template] of Object.entries(config.bookingSystem)) {
    if (template && !isTemplate(template)) {
      throw new InputError(`bookingSystem.${key}: expected an http or https URL with {subject} after its host`);
    }
  }
  const validationServices = config.validationServices.map((service, index) => ({
    ...service,
    url: readBaseUrl(`validationServices[${index}].url`, service.url),
  }));
  requireDistinct('validationServices', validationServices, 'url');
  return checkServerConfig({ ...config, validationServices });
}

const isTemplate = (text: string): boolean => isWebUrl(text) && /^[^/]+\/\/[^/?#{@]+[/?][^#]*\{subject\}/.test(text);
