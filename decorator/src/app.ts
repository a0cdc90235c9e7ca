import path from 'node:path';
import { watchExpiry } from '#identity/keys/expiry';
import { KeyRing } from '#identity/keys/ring';
import { identityRoutes } from '#identity/routes';
import type { Clock } from '#shared/protocol/time';
import type { Role } from '#shared/server/app';
import type { Parts } from '#shared/server/parts';
import { admitWallets } from '#shared/server/wallet-access';
import { BookingSystem } from './booking-system/booking-system.js';
import { Bookings } from './bookings/bookings.js';
import { Vault } from './bookings/vault.js';
import { checkInPage } from './check-in-page/routes.js';
import { DECORATOR_KEYS, type DecoratorConfig } from './config.js';
import { identityDocument } from './identity/document.js';
import { bookingApiRoutes } from './routes/booking-api.js';
import { callbackRoute } from './routes/callback.js';
import { walletRoutes } from './routes/wallet.js';
import { Tokens } from './tokens.js';
import { ValidationService } from './validation-services/validation-service.js';

/** What the routes work with. */
export interface Decorator {
  bookings: Bookings;
  bookingSystem: BookingSystem;
  clock: Clock;
  config: DecoratorConfig;
  keys: KeyRing;
  services: ValidationService[];
  tokens: Tokens;
}

export async function openDecorator(config: DecoratorConfig, parts: Parts): Promise<Role> {
  const keys = await KeyRing.open(path.resolve(config.folder, config.keys), DECORATOR_KEYS, parts);
  const tokens = new Tokens(config.url, keys, parts.clock);
  const bookingSystem = new BookingSystem(config.bookingSystem, tokens, parts.peers);
  const bookings = new Bookings(config, new Vault(keys), bookingSystem, parts);
  const services = config.validationServices.map(
    (entry, index) => new ValidationService(entry, index + 1, tokens, parts),
  );
  const decorator: Decorator = { bookings, bookingSystem, clock: parts.clock, config, keys, services, tokens };
  const stopWatching = watchExpiry(() => keys.certificates(), parts);
  bookings.courier.start();

  return {
    title: 'DCC validation decorator',
    bearers: { apiKey: 'One of apiKeys', qrToken: 'The token in the QR content' },
    lastStep: '/callback/',
    async routes(scope) {
      bookingApiRoutes(scope, decorator);
      callbackRoute(scope, decorator);
      await checkInPage(scope, { url: config.url, validationServiceUrls: services.map(({ url }) => url) });
      await scope.register(async (open) => {
        await admitWallets(open, config.rateLimitPerMinute, parts.store);
        identityRoutes(open, identityDocument(decorator, parts));
        walletRoutes(open, decorator);
      });
    },
    async close() {
      keys.close();
      stopWatching();
      await bookings.courier.close();
    },
  };
}
