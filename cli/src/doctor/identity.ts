// The checks that begin with an identity document: a peer's, or the server's own at its public address.
import type { X509Certificate } from 'node:crypto';
import { type IdentityDocument, keysNamed } from '#identity/document';
import type { KeyStore } from '#identity/keys/key-store';
import { reasonOf } from '#shared/server/log';
import { type Peers, unexpectedAnswer } from '#shared/server/peers';
import { checkExpiry } from './local.js';
import type { Report } from './report.js';

/** A server to ask, and the configuration key that holds its address. */
export interface Target {
  key: string;
  url: string;
  peers: Peers;
}

const CURES: [RegExp, string][] = [
  [/CERT_HAS_EXPIRED/, 'Its TLS certificate has expired'],
  [/ALTNAME/, 'Its TLS certificate is for another name'],
  [/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/, 'If its TLS certificate is from a private CA, name that in tls.peerCa'],
  [/WRONG_VERSION|EPROTO/, 'It does not seem to speak TLS: check for https in place of http'],
  [/ENOTFOUND|EAI_AGAIN/, 'Its host name is unknown'],
];

/** Describes a call that failed, with what mends it. */
export const failedCall =
  (key: string) =>
  (cause: string): string => {
    const [, cure] = CURES.find(([pattern]) => pattern.test(cause)) ?? [];
    return `${key}: ${cause}. ${cure ?? 'Check the address, that the server is up, and HTTPS_PROXY and NO_PROXY'}`;
  };

/** Fetches the document at `url` and compares clocks. Reports a fault and gives nothing if there is no document. */
export function fetchIdentity(report: Report, { key, url, peers }: Target): Promise<IdentityDocument | undefined> {
  return report.attempt(async () => {
    const answer = await peers.call(key, { method: 'GET', url, accept: 'application/json' });
    report.compareClock(key, Date.parse(answer.date ?? ''));
    if (answer.status !== 200) throw unexpectedAnswer(key, url, answer);
    try {
      const { id, verificationMethod, service } = JSON.parse(answer.text) as IdentityDocument;
      return {
        id,
        verificationMethod: verificationMethod.filter((entry) => typeof entry.id === 'string'),
        service: service?.filter((entry) => typeof entry.serviceEndpoint === 'string'),
      };
    } catch {
      throw new Error(`${url} is no identity document`);
    }
  }, failedCall(key));
}

/** Other software has no such route, so only a 503 counts. */
export async function checkReadiness(report: Report, { key, url, peers }: Target): Promise<void> {
  const answer = await peers.call(key, { method: 'GET', url: `${url}/health/ready` }).catch(() => undefined);
  if (answer?.status === 503) report.fault(`${key}: is not ready: ${reasonOf(unexpectedAnswer(key, url, answer))}`);
}

/** Wallets refuse a server whose TLS certificate is not among those that the decorator publishes for it. */
export async function checkCertificate(
  report: Report,
  { key, url, peers }: Target,
  pins?: { key: string; certificates: X509Certificate[] },
): Promise<void> {
  if (!url.startsWith('https:')) return;
  const presented = await report.attempt(() => peers.certificateAt(url), failedCall(key));
  if (!presented) return;
  checkExpiry(report, `${key}: its TLS certificate`, presented);
  if (pins?.certificates.length && !pins.certificates.some(({ raw }) => raw.equals(presented.raw))) {
    report.fault(`${pins.key}: lacks the certificate that ${url} presents, so wallets refuse it. Add that certificate`);
  }
}

/** Whether `url` leads to a server with this configuration and these keys. */
export async function checkOwnAddress(
  report: Report,
  own: Target,
  signing: { keys: KeyStore | undefined; keyName: string },
  pins?: X509Certificate[],
): Promise<void> {
  const id = `${own.url}/identity`;
  const document = await fetchIdentity(report, { ...own, url: id });
  if (!document) return;
  const kid = signing.keys?.active('signing').kid;
  if (document.id !== id) {
    report.fault(`url: leads to a server that calls itself ${document.id}. Restart it if its url has changed`);
  } else if (kid && !keysNamed(document, signing.keyName).some((key) => key.kid === kid)) {
    report.fault(
      `keys: the server at ${own.url} does not publish this signing key. All instances need the same folder`,
    );
  } else report.ok(`url: ${own.url} leads to this server`);
  await checkReadiness(report, own);
  await checkCertificate(report, own, pins && { key: 'tls.pinned', certificates: pins });
}
