import { checkServerIdentity, createSecureContext, type PeerCertificate, rootCertificates } from 'node:tls';
import { Agent, buildConnector, fetch, type RequestInit } from 'undici';
import { WalletError } from '../errors.js';
import type { Transport } from '../http.js';

/** How Node and OpenSSL name a server certificate that they do not accept. */
const CERTIFICATE_FAULT = /CERT|UNABLE_TO_VERIFY|INVALID_CA|INVALID_PURPOSE/;

/**
 * The pin is checked in the handshake, before a byte of the request is written, and in addition to the usual checks.
 * Each request has a connection of its own: one that is kept or resumed was checked against other pins, or none.
 */
export function pinningTransport(ca: readonly string[] = []): Transport {
  // Parsing all root certificates takes longer than a handshake, so the requests share the result.
  const secureContext = createSecureContext(ca.length ? { ca: [...rootCertificates, ...ca] } : {});
  return async (url, init, pins) => {
    const checkPin = (host: string, certificate: PeerCertificate) => {
      if (!pins || pins.some((pin) => certificate.raw.equals(Buffer.from(pin, 'base64')))) {
        return checkServerIdentity(host, certificate);
      }
      const why = "is not one that the provider's identity document lists and the wallet allows";
      return new WalletError('UNTRUSTED_SERVER', `the TLS certificate of ${url.host} ${why}`);
    };
    const connect = buildConnector({
      secureContext,
      checkServerIdentity: checkPin,
      // Without this, NODE_TLS_REJECT_UNAUTHORIZED=0 would switch the pins off too.
      rejectUnauthorized: true,
    });
    const dispatcher = new Agent({ connect, pipelining: 0 });
    try {
      return (await fetch(url, { ...(init as RequestInit), dispatcher })) as unknown as Response;
    } catch (error) {
      throw explain(error, url);
    }
  };
}

function explain(error: unknown, { host }: URL): unknown {
  const cause = error instanceof Error ? (error.cause as NodeJS.ErrnoException | undefined) : undefined;
  if (cause instanceof WalletError) return cause;
  if (!cause || !CERTIFICATE_FAULT.test(cause.code ?? '')) return error;
  return new WalletError('UNTRUSTED_SERVER', `the TLS certificate of ${host} is not trusted: ${cause.message}`);
}
