import { type Static, Type } from '@sinclair/typebox';
import { InputError } from '#shared/errors';
import { DAY_SECONDS } from '#shared/protocol/time';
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

/** The limits keep the QR code readable. */
const shown = (description: string, maxLength: number) => Type.String({ minLength: 1, maxLength, description });

const ConsentText = shown('What the traveller agrees to', 800);

const WebhookConfig = section({
  url: Type.String({ description: 'Where the decorator posts the events' }),
  secret: Type.String({ description: 'The key that signs them: `whsec_` and at least 24 random bytes in base64' }),
});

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
  consent: Type.Union([ConsentText, Type.Record(Type.String(), ConsentText)], {
    description:
      'The text that wallets ask the traveller to agree to, or one for each language: `{"en": "…", "de": "…"}`. A language without a text gets the English one, or else the first',
  }),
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
  webhooks: Type.Array(WebhookConfig, {
    default: [],
    description: 'The receivers that are told of changes to trips and bookings',
  }),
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
    description:
      'How long the decorator keeps a verdict and tries to deliver it to the booking system. For a trip this counts from the end of its link',
  }),
  delayMinutes: Type.Integer({
    minimum: 0,
    maximum: 7 * 24 * 60,
    default: 180,
    description:
      "How far a leg's times can move before its checks are made anew, and how long a trip's link outlasts the last arrival",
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
  checkConsent(config);
  checkWebhooks(config);
  const validationServices = config.validationServices.map((service, index) => ({
    ...service,
    url: readBaseUrl(`validationServices[${index}].url`, service.url),
  }));
  requireDistinct('validationServices', validationServices, 'url');
  return checkServerConfig({ ...config, validationServices });
}

function checkConsent({ consent }: DecoratorConfig): void {
  if (typeof consent === 'string') return;
  const tags = Object.keys(consent);
  if (!tags.length || !tags.every((tag) => /^[a-z]{2,3}(-[a-z\d]{1,8})*$/i.test(tag))) {
    throw new InputError('consent: expected a text, or texts by language tags such as de or pt-BR');
  }
}

function checkWebhooks({ webhooks }: DecoratorConfig): void {
  for (const [index, { url, secret }] of webhooks.entries()) {
    if (!isWebUrl(url) || new URL(url).username || new URL(url).password) {
      throw new InputError(`webhooks[${index}].url: expected an http or https URL without credentials`);
    }
    if (!/^whsec_[A-Za-z\d+/]{32,}={0,2}$/.test(secret)) {
      const hint = 'make one with "echo whsec_$(openssl rand -base64 32)"';
      throw new InputError(`webhooks[${index}].secret: expected whsec_ and at least 24 bytes in base64; ${hint}`);
    }
  }
  requireDistinct('webhooks', webhooks, 'url');
}

const isTemplate = (text: string): boolean => isWebUrl(text) && /^[^/]+\/\/[^/?#{@]+[/?][^#]*\{subject\}/.test(text);
