import path from 'node:path';
import { watchExpiry } from '#identity/keys/expiry';
import { KeyStore } from '#identity/keys/key-store';
import type { ServerDefinition } from '#shared/server/app';
import type { Dependencies } from '#shared/server/dependencies';
import { admitWallets, allowAnyOrigin } from '#shared/server/wallet-access';
import { isFirstWorker } from '#shared/server/workers';
import { Publisher } from '#trust-data/publishing/publisher';
import { openTrustData } from '#trust-data/sources/trust-data';
import { SANDBOX_WARNING, SERVICE_KEYS, type ServiceConfig } from './config.js';
import { registerMetrics } from './metrics.js';
import { Providers } from './providers.js';
import { backendRoutes } from './routes/backend.js';
import { revocationListRoutes } from './routes/revocation-lists.js';
import { trustDataRoutes } from './routes/trust-data.js';
import { verifierPage } from './routes/verifier-page.js';
import { walletRoutes } from './routes/wallet.js';
import type { Service } from './service.js';
import { Sessions } from './sessions/sessions.js';
import { SignedTrustData } from './signed-trust-data.js';
import { createUnseal } from './validation/unseal.js';

export async function openService(config: ServiceConfig, dependencies: Dependencies): Promise<ServerDefinition> {
  if (config.sandbox && isFirstWorker()) dependencies.log.warn(SANDBOX_WARNING);
  const keys = await KeyStore.open(path.resolve(config.folder, config.keys), SERVICE_KEYS, dependencies);
  const role = { refresh: isFirstWorker(), log: dependencies.log };
  const trustData = openTrustData(config, role);
  const service: Service = {
    clock: dependencies.clock,
    config,
    countVerdict: registerMetrics(dependencies.metrics, trustData),
    keys,
    providers: new Providers(config.providers, dependencies),
    sessions: new Sessions(dependencies),
    trustData,
    unseal: createUnseal(config.schemes, keys),
  };
  const published = config.publish
    ? new SignedTrustData(service, new Publisher(config, trustData, role), dependencies.log)
    : undefined;
  const stopWatching = watchExpiry(() => keys.certificates(), dependencies);
  service.sessions.outbox.start();

  return {
    title: 'DCC validation service',
    bearers: {
      accessToken: 'The access token that the decorator gave the wallet',
      backendToken: "A JWT of a registered provider, with this route's URL as aud",
    },
    lastStep: '/validate/',
    whyNotReady: () => trustData.whyNotReady(),
    async routes(scope) {
      backendRoutes(scope, service);
      await scope.register(async (open) => {
        await admitWallets(open, config.rateLimitPerMinute, dependencies.store);
        walletRoutes(open, service);
      });
      if (!published) return;
      await scope.register(verifierPage);
      await scope.register(async (open) => {
        const sent = 'content-type, if-match, if-modified-since, if-none-match, x-slice-filter-type';
        allowAnyOrigin(open, { sent, read: 'etag' });
        trustDataRoutes(open, published);
        revocationListRoutes(open, published);
      });
    },
    async close() {
      keys.close();
      stopWatching();
      await Promise.all([service.sessions.outbox.close(), trustData.close(), published?.close()]);
    },
  };
}
