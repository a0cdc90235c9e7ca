import type { Conditions, Mode } from '#shared/protocol/conditions';
import type { Client } from './http.js';
import type { AccessRequest, ListedService, Provider } from './provider.js';
import type { Judgement } from './tokens.js';
import { discoverService } from './validation-service.js';
import { createWalletKey } from './wallet-key.js';

/** An access token that is ready for use: what the holder is to agree to, and the way to send a certificate under it. */
export interface Attempt {
  mode: Mode;
  conditions: Conditions;
  send(certificate: string): Promise<Judgement>;
}

type BeginAttempt = (request: AccessRequest) => Promise<Attempt>;

/**
 * Reads the service's keys once, for any number of the provider's bookings. That comes before any access token, so
 * that a service that is down or untrusted costs the traveller no attempt.
 */
export async function connect(client: Client, provider: Provider, service: ListedService): Promise<BeginAttempt> {
  const submit = await discoverService(client, service);
  return async (request) => {
    const walletKey = await createWalletKey();
    const access = await provider.requestAccess(service, walletKey.pubKey, request);
    const { t: mode, vc: conditions } = access.claims;
    return { mode, conditions, send: (certificate) => submit(certificate, access, walletKey) };
  };
}
