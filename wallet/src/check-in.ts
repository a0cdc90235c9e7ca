import { isJudged } from '#certificates/formats';
import { whyNoCertificate } from '#certificates/unjudged';
import { parseOrUndefined } from '#shared/json';
import type { QrContent } from '#shared/protocol/messages';
import { isListedProvider } from './allow-lists.js';
import { connect } from './attempt.js';
import { certificatesAmong, offer } from './certificates.js';
import { WalletError } from './errors.js';
import { type Client, createClient, secureUrl, type Transport } from './http.js';
import { readInvitation, toQrContent } from './invitation.js';
import type { CheckInOptions, Outcome, SendRequest, StartRequest } from './options.js';
import { type ListedService, Provider } from './provider.js';

export async function runCheckIn(
  invitation: string | QrContent,
  options: CheckInOptions,
  transport: Transport,
): Promise<Outcome> {
  if (!Array.isArray(options.certificates)) throw new TypeError('certificates must be an array of texts');
  const texts = certificatesAmong(options.certificates);
  if (!texts.length)
    throw new WalletError('NO_CERTIFICATE', `no certificate was given: ${whyNoCertificate(options.certificates)}`);
  const client = createClient(transport, options.timeoutSeconds);

  const qr = await openInvitation(invitation, options, client);
  const agreed = qr && (await options.agreeToStart(await startRequest(qr, options)));
  if (!qr || agreed !== true) return { result: 'declined', cancelled: false };

  const provider = await Provider.discover(client, qr);
  const service = await chooseService(await provider.services(options.allowedServices), options);
  if (!service) return cancel(provider, qr);
  const begin = await connect(client, provider, service);
  const { mode, conditions, send } = await begin({ qr, language: options.language });

  const chosen = await options.agreeToSend({
    provider: qr.serviceProvider,
    service: { name: service.name, url: service.url },
    mode,
    conditions,
    certificates: offer(texts, mode, conditions) as SendRequest['certificates'],
  });
  if (!chosen) return cancel(provider, qr);
  if (!isJudged(chosen.text ?? '')) throw new TypeError('agreeToSend must return a certificate or undefined');
  return send(chosen.text);
}

async function openInvitation(
  invitation: string | QrContent,
  options: CheckInOptions,
  client: Client,
): Promise<QrContent | undefined> {
  const read = readInvitation(invitation);
  if ('protocol' in read) return read;
  const { host } = new URL(read.url);
  const agreed = options.agreeToOpenLink
    ? options.agreeToOpenLink({ host })
    : options.agreeToStart({
        provider: host,
        host,
        subject: '',
        consent: `Fetch this check-in from ${host}?`,
        unlisted: false,
      });
  if ((await agreed) !== true) return undefined;
  const qr = toQrContent(parseOrUndefined((await client(read.url, { token: read.key })).text));
  secureUrl(qr.serviceIdentity, read.url);
  return qr;
}

async function startRequest(qr: QrContent, { allowedProviders }: CheckInOptions): Promise<StartRequest> {
  return {
    provider: qr.serviceProvider,
    host: new URL(qr.serviceIdentity).host,
    subject: qr.subject,
    consent: qr.consent,
    ...(/^https?:\/\//i.test(qr.privacyUrl) && { privacyUrl: qr.privacyUrl }),
    unlisted: allowedProviders !== undefined && !(await isListedProvider(qr.serviceIdentity, allowedProviders)),
  };
}

async function chooseService(services: ListedService[], options: CheckInOptions): Promise<ListedService | undefined> {
  if (services.length === 1 || !options.chooseService) return services[0];
  const chosen = await options.chooseService(services.map(({ name, url }) => ({ name, url })));
  if (!chosen) return undefined;
  const service = services.find(({ url }) => url === chosen.url);
  if (!service) throw new TypeError('chooseService must return one of the services or undefined');
  return service;
}

/** The holder has declined even if the provider cannot be told. */
async function cancel(provider: Provider, qr: QrContent): Promise<Outcome> {
  const cancelled = await provider.cancel(qr).then(
    () => true,
    () => false,
  );
  return { result: 'declined', cancelled };
}
