import path from 'node:path';
import { watchExpiry } from '#identity/keys/expiry';
import { KeyStore } from '#identity/keys/key-store';
import { identityRoutes } from '#identity/routes';
import type { ServerDefinition } from '#shared/server/app';
import type { Dependencies } from '#shared/server/dependencies';
import { shortSecretWarnings } from '#shared/server/secrets';
import { WaitingPages } from '#shared/server/waiting-pages';
import { admitWallets } from '#shared/server/wallet-access';
import { BookingSystem } from './booking-system/booking-system.js';
import { Bookings } from './bookings/bookings.js';
import { Vault } from './bookings/vault.js';
import { checkInPage } from './check-in-page/routes.js';
import { DECORATOR_KEYS, type DecoratorConfig } from './config.js';
import type { Decorator } from './decorator.js';
import { identityDocument } from './identity/document.js';
import { bookingApiRoutes } from './routes/booking-api.js';
import { callbackRoute } from './routes/callback.js';
import { walletRoutes } from './routes/wallet.js';
import { Tokens } from './tokens.js';
import { ValidationService } from './validation-services/validation-service.js';

export async function openDecorator(config: DecoratorConfig, dependencies: Dependencies): Promise<ServerDefinition> {
  for (const warning of shortSecretWarnings('apiKeys', config.apiKeys)) dependencies.log.warn(warning);
  const keys = await KeyStore.open(path.resolve(config.folder, config.keys), DECORATOR_KEYS, dependencies);
  const tokens = new Tokens(config.url, keys, dependencies.clock);
  const bookingSystem = new BookingSystem(config.bookingSystem, tokens, dependencies.peers);
  const bookings = new Bookings(config, new Vault(keys), bookingSystem, dependencies);
  const services = config.validationServices.map(
    (entry, index) => new ValidationService(entry, index + 1, tokens, dependencies),
  );
  const waitingPages = new WaitingPages(config.maxWaitingPages, dependencies);
  const decorator: Decorator = {
    bookings,
    bookingSystem,
    clock: dependencies.clock,
    config,
    keys,
    services,
    tokens,
    waitingPages,
  };
  const stopWatching = watchExpiry(() => keys.certificates(), dependencies);
  bookings.outbox.start();

  return {
    title: 'DCC validation decorator',
    bearers: { apiKey: 'One of apiKeys', qrToken: 'The token in the QR content' },
    lastStep: '/callback/',
    async routes(scope) {
      scope.addHook('preClose', async () => waitingPages.close());
      bookingApiRoutes(scope, decorator);
      callbackRoute(scope, decorator);
      await checkInPage(scope, { url: config.url, validationServiceUrls: services.map(({ url }) => url) });
      await scope.register(async (open) => {
        await admitWallets(open, config.rateLimitPerMinute, dependencies.store);
        identityRoutes(open, identityDocument(decorator, dependencies));
        walletRoutes(open, decorator);
      });
    },
    async close() {
      keys.close();
      stopWatching();
      await bookings.outbox.close();
    },
  };
}
