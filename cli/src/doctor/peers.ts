// Calls each peer as the server would, about a subject that does not exist, so that nothing is changed.
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { DecoratorConfig } from '#decorator/config';
import type { Tokens } from '#decorator/tokens';
import { keysNamed } from '#identity/document';
import { reasonOf } from '#shared/server/log';
import { isSuccess, type Peers, unexpectedAnswer } from '#shared/server/peers';
import { readCertificates, withErrorKey } from '#shared/server/tls';
import type { ServiceConfig } from '#validation-service/config';
import { checkCertificate, checkReadiness, failedCall, fetchIdentity, type Target } from './identity.js';
import type { Report } from './report.js';

const UNKNOWN_SUBJECT = [204, 404, 410];
const CLIENT_CERTIFICATE_CURE = "Set tls.clientCertificate to a certificate that the peer's tls.clientCa accepts";

export async function checkValidationServices(
  report: Report,
  config: DecoratorConfig,
  peers: Peers,
  tokens: Tokens,
): Promise<void> {
  for (const [index, { url, certificates: files }] of config.validationServices.entries()) {
    const [key, pinsKey] = [`validationServices[${index}].url`, `validationServices[${index}].certificates`];
    const leafOf = (file: string) => readCertificates(path.resolve(config.folder, file))[0];
    const certificates = (await report.attempt(() => withErrorKey(pinsKey, () => files.map(leafOf)))) ?? [];
    const target = { key, url, peers };
    const document = await fetchIdentity(report, { ...target, url: `${url}/identity` });
    if (!document) continue;
    if (!keysNamed(document, 'ValidationServiceSignKey').length) {
      report.fault(`${key}: ${url} publishes no ValidationServiceSignKey, so it is no validation service`);
      continue;
    }
    await checkReadiness(report, target);
    await checkCertificate(report, target, { key: pinsKey, certificates });
    await report.attempt(() => checkRegistration(report, target, tokens), failedCall(key));
  }
}

async function checkRegistration(report: Report, { key, url: base, peers }: Target, tokens: Tokens): Promise<void> {
  const subject = `doctor-${randomUUID()}`;
  const url = `${base}/status/${subject}`;
  const answer = await peers.call(key, { method: 'GET', url, bearer: tokens.backendToken(subject, url) });
  if (UNKNOWN_SUBJECT.includes(answer.status)) return report.ok(`${key}: ${base} accepts this decorator's tokens`);

  const cause = reasonOf(unexpectedAnswer(key, url, answer));
  const cures: [RegExp, string][] = [
    [/client-certificate-required/, CLIENT_CERTIFICATE_CURE],
    [/another URL/, "Make this key equal to the url in the service's configuration"],
    [/has expired|not valid yet/, 'Set both clocks by NTP'],
    [/unknown key/, `The key folder under keys must be that of the server at ${tokens.issuer}`],
    [/peer-(unavailable|refused)/, `The service cannot read ${tokens.issuer}: run doctor on its configuration`],
    [/answered 40[13]/, `The service must list {"identity": "${tokens.issuer}"} under providers`],
  ];
  const [, cure = "The service's log says why"] = cures.find(([pattern]) => pattern.test(cause)) ?? [];
  report.fault(`${key}: ${cause}. ${cure}`);
}

export async function checkBookingSystem(
  report: Report,
  { bookingSystem }: DecoratorConfig,
  peers: Peers,
  tokens: Tokens,
): Promise<void> {
  for (const [name, template] of Object.entries(bookingSystem)) {
    if (!template) continue;
    const [key, subject] = [`bookingSystem.${name}`, `doctor-${randomUUID()}`];
    const url = template.replaceAll('{subject}', subject);
    await report.attempt(async () => {
      // Always a GET: a PUT would hand the booking system a verdict.
      const answer = await peers.call(key, { method: 'GET', url, bearer: tokens.backendToken(subject, url) });
      report.compareClock(key, Date.parse(answer.date ?? ''));
      if (name === 'result' || isSuccess(answer) || UNKNOWN_SUBJECT.includes(answer.status)) {
        return report.ok(`${key}: ${new URL(url).origin} answers`);
      }
      const cause = reasonOf(unexpectedAnswer(key, url, answer));
      if (answer.status === 401 || answer.status === 403) {
        report.fault(`${key}: ${cause}. It must accept tokens signed with the keys at ${tokens.issuer}`);
      } else report.warn(`${key}: ${cause}, where 404 was expected for a booking that does not exist`);
    }, failedCall(key));
  }
}

/** A GET shows that the receiver can be reached. It cannot show that the receiver has the right secret. */
export async function checkWebhooks(report: Report, { webhooks }: DecoratorConfig, peers: Peers): Promise<void> {
  for (const [index, { url }] of webhooks.entries()) {
    // The rest of the URL may hold a secret.
    const [key, { origin }] = [`webhooks[${index}].url`, new URL(url)];
    await report.attempt(async () => {
      const { status } = await peers.call(key, { method: 'GET', url });
      if (status >= 300 && status < 400) report.warn(`${key}: ${origin} redirects, and events follow no redirect`);
      else if (status >= 502 && status <= 504) report.fault(`${key}: ${origin} answered ${status}. Start the receiver`);
      else report.ok(`${key}: ${origin} answers`);
    }, failedCall(key));
  }
}

export async function checkProviders(report: Report, config: ServiceConfig, peers: Peers): Promise<void> {
  for (const [index, { identity: url, legacyTokens }] of config.providers.entries()) {
    const target = { key: `providers[${index}].identity`, url, peers };
    const { key } = target;
    const document = await fetchIdentity(report, target);
    if (!document) continue;
    const endpoints = (document.service ?? []).map(({ serviceEndpoint }) => serviceEndpoint.replace(/\/+$/, ''));
    if (!keysNamed(document, 'AccessTokenSignKey').length) {
      report.fault(`${key}: ${url} publishes no AccessTokenSignKey, so it is no decorator's identity document`);
    } else if (!legacyTokens && document.id !== url) {
      report.fault(`${key}: this decorator signs its tokens as ${document.id}. Write that address here`);
    } else if (!endpoints.includes(config.url)) {
      report.fault(`${key}: this decorator does not offer ${config.url}. It must list that under validationServices`);
    } else report.ok(`${key}: ${url} publishes its keys, and offers this service`);
    await checkCertificate(report, target);
    if (!legacyTokens) await report.attempt(() => checkCallback(report, target), failedCall(key));
  }
}

/** The decorator asks for a client certificate before it looks at the body, which here is no verdict. */
async function checkCallback(report: Report, { key, url: identity, peers }: Target): Promise<void> {
  const url = new URL(`callback/doctor-${randomUUID()}`, identity).href;
  const answer = await peers.call(key, { method: 'PUT', url, body: 'none' });
  if (answer.text.includes('client-certificate-required')) {
    report.fault(`${key}: takes verdicts only with a client certificate. ${CLIENT_CERTIFICATE_CURE}`);
  } else if (![400, 401, 410].includes(answer.status)) {
    report.warn(`${key}: ${reasonOf(unexpectedAnswer(key, url, answer))} on /callback, so verdicts may not reach it`);
  }
}
