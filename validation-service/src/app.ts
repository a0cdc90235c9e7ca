import path from 'node:path';
import { watchExpiry } from '#identity/keys/expiry';
import { KeyRing } from '#identity/keys/ring';
import type { Clock } from '#shared/protocol/time';
import type { Role } from '#shared/server/app';
import type { Parts } from '#shared/server/parts';
import { admitWallets } from '#shared/server/wallet-access';
import { isFirstWorker } from '#shared/server/workers';
import { SERVICE_KEYS, type ServiceConfig } from './config.js';
import { type CountVerdict, registerMetrics } from './metrics.js';
import { Providers } from './providers.js';
import { backendRoutes } from './routes/backend.js';
import { walletRoutes } from './routes/wallet.js';
import { Sessions } from './sessions/sessions.js';
import { openTrustData, type TrustData } from './sources/trust-data.js';
import { createUnseal, type Unseal } from './validation/unseal.js';

/** What the routes work with. */
export interface Service {
  clock: Clock;
  config: ServiceConfig;
  countVerdict: CountVerdict;
  keys: KeyRing;
  providers: Providers;
  sessions: Sessions;
  trustData: TrustData;
  unseal: Unseal;
}

export async function openService(config: ServiceConfig, parts: Parts): Promise<Role> {
  const keys = await KeyRing.open(path.resolve(config.folder, config.keys), SERVICE_KEYS, parts);
  const trustData = openTrustData(config, { refresh: isFirstWorker(), log: parts.log });
  const service: Service = {
    clock: parts.clock,
    config,
    countVerdict: registerMetrics(parts.metrics, trustData),
    keys,
    providers: new Providers(config.providers, parts),
    sessions: new Sessions(parts),
    trustData,
    unseal: createUnseal(config.schemes, keys),
  };
  const stopWatching = watchExpiry(() => keys.certificates(), parts);
  service.sessions.courier.start();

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
        await admitWallets(open, config.rateLimitPerMinute, parts.store);
        walletRoutes(open, service);
      });
    },
    async close() {
      keys.close();
      stopWatching();
      await Promise.all([service.sessions.courier.close(), trustData.close()]);
    },
  };
}
