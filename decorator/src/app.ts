import path from 'node:path';
import { watchExpiry } from '#identity/keys/expiry';
import { KeyStore } from '#identity/keys/key-store';
import { identityRoutes } from '#identity/routes';
import type { ServerDefinition } from '#shared/server/app';
import type { Dependencies } from '#shared/server/dependencies';
import { shortSecretWarnings } from '#shared/server/secrets';
import { WaitingPages } from '#shared/server/waiting-pages';
import { admitWallets } from '#shared/server/wallet-access';
import { Outbox } from '#shared/store/outbox';
import { Records, type StoredRecord } from '#shared/store/records';
import { BookingSystem } from './booking-system/booking-system.js';
import { FORMAT_VERSION } from './bookings/booking.js';
import { Bookings } from './bookings/bookings.js';
import { Vault } from './bookings/vault.js';
import { DECORATOR_KEYS, type DecoratorConfig } from './config.js';
import type { Decorator } from './decorator.js';
import { identityDocument } from './identity/document.js';
import { bookingApiRoutes } from './routes/booking-api.js';
import { callbackRoute } from './routes/callback.js';
import { checkInPage } from './routes/check-in-page.js';
import { partyRoutes } from './routes/party.js';
import { tripApiRoutes } from './routes/trip-api.js';
import { walletRoutes } from './routes/wallet.js';
import { Tokens } from './tokens.js';
import type { StoredTrip } from './trips/trip.js';
import { Trips } from './trips/trips.js';
import { ValidationService } from './validation-services/validation-service.js';
import { Webhooks } from './webhooks.js';

export async function openDecorator(config: DecoratorConfig, dependencies: Dependencies): Promise<ServerDefinition> {
  for (const warning of shortSecretWarnings('apiKeys', config.apiKeys)) dependencies.log.warn(warning);
  const keys = await KeyStore.open(path.resolve(config.folder, config.keys), DECORATOR_KEYS, dependencies);
  const tokens = new Tokens(config.url, keys, dependencies.clock);
  const bookingSystem = new BookingSystem(config.bookingSystem, tokens, dependencies.peers);
  const webhooks = new Webhooks(config.webhooks, dependencies);
  const outbox: Outbox<StoredRecord> = new Outbox(
    new Records(dependencies.store, FORMAT_VERSION),
    (message, record, key, webhook) =>
      webhook
        ? webhooks.send(webhook, message, () => trips.eventDataOf(record as StoredTrip))
        : bookingSystem.deliver(key, message),
    dependencies,
    webhooks.names,
  );
  const vault = new Vault(keys);
  const trips = new Trips(vault, outbox, dependencies);
  const bookings = new Bookings(config, vault, outbox, trips, dependencies);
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
    trips,
    waitingPages,
  };
  const stopWatching = watchExpiry(() => keys.certificates(), dependencies);
  outbox.start();

  return {
    title: 'DCC validation decorator',
    bearers: {
      apiKey: 'One of apiKeys',
      qrToken: 'The token in the QR content',
      tripToken: "The fragment of a trip's checkInUrl",
    },
    lastStep: '/callback/',
    async routes(scope) {
      scope.addHook('preClose', async () => waitingPages.close());
      bookingApiRoutes(scope, decorator);
      tripApiRoutes(scope, decorator);
      callbackRoute(scope, decorator);
      await checkInPage(scope, { url: config.url, validationServiceUrls: services.map(({ url }) => url) });
      await scope.register(async (open) => {
        await admitWallets(open, config.rateLimitPerMinute, dependencies.store);
        identityRoutes(open, identityDocument(decorator, dependencies));
        walletRoutes(open, decorator);
        partyRoutes(open, decorator);
      });
    },
    async close() {
      keys.close();
      stopWatching();
      await outbox.close();
    },
  };
}
