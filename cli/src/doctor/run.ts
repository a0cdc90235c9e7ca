import path from 'node:path';
import { createSecureContext, rootCertificates } from 'node:tls';
import { DECORATOR_KEYS } from '#decorator/config';
import { Tokens } from '#decorator/tokens';
import type { ServerConfig } from '#shared/server/config';
import { Peers } from '#shared/server/peers';
import { shortSecretWarnings } from '#shared/server/secrets';
import { loadTls, readCertificates, type Tls } from '#shared/server/tls';
import { SANDBOX_WARNING, SERVICE_KEYS } from '#validation-service/config';
import { type EitherConfig, isServiceConfig, loadEitherConfig } from '../server-config.js';
import { checkOwnAddress } from './identity.js';
import { checkExpiry, checkKeys, checkSources, checkStore } from './local.js';
import { checkBookingSystem, checkProviders, checkValidationServices, checkWebhooks } from './peers.js';
import { Report } from './report.js';

/** Gives the exit status. */
export async function run(file: string): Promise<number> {
  const config = await loadEitherConfig(file);
  const report = new Report();
  await report.attempt(() => checkServer(report, config));
  console.log(`\nFaults: ${report.faults}. Warnings: ${report.warnings}.`);
  return report.faults ? 1 : 0;
}

async function checkServer(report: Report, config: EitherConfig): Promise<void> {
  const isService = isServiceConfig(config);
  const keys = await report.attempt(() => checkKeys(report, config, isService ? SERVICE_KEYS : DECORATOR_KEYS));
  const tls = loadTls(config);
  for (const [key, certificate] of tls.inUse) checkExpiry(report, `${key}: the certificate`, certificate);
  await report.attempt(
    () => checkStore(report, config, tls),
    (cause) => (cause.startsWith('store:') ? cause : `store: Redis takes no writes: ${cause}`),
  );

  const peers = new Peers(tls.client);
  const own = { key: 'url', url: config.url, peers: trustingItself(config, tls) };
  try {
    if (isService) {
      if (config.sandbox) report.warn(`sandbox: ${SANDBOX_WARNING}`);
      await checkOwnAddress(report, own, { keys, keyName: 'ValidationServiceSignKey' });
      await checkProviders(report, config, peers);
      await checkSources(report, config);
      return;
    }
    for (const warning of shortSecretWarnings('apiKeys', config.apiKeys)) report.warn(warning);
    await checkOwnAddress(report, own, { keys, keyName: 'AccessTokenSignKey' }, tls.pinned);
    await checkWebhooks(report, config, peers);
    if (!keys) return;
    const tokens = new Tokens(config.url, keys, Date.now);
    await checkValidationServices(report, config, peers, tokens);
    await checkBookingSystem(report, config, peers, tokens);
  } finally {
    await Promise.all([peers.close(), own.peers.close()]);
  }
}

/** A server's own certificate may be self-signed, and is not among those that it trusts in peers. */
function trustingItself({ folder, tls: { peerCa } }: ServerConfig, { pinned }: Tls): Peers {
  const privateCas = peerCa ? readCertificates(path.resolve(folder, peerCa)) : [];
  return new Peers(createSecureContext({ ca: [...rootCertificates, ...[...privateCas, ...pinned].map(String)] }));
}
