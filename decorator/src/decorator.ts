import type { KeyStore } from '#identity/keys/key-store';
import type { Clock } from '#shared/protocol/time';
import type { WaitingPages } from '#shared/server/waiting-pages';
import type { BookingSystem } from './booking-system/booking-system.js';
import type { Bookings } from './bookings/bookings.js';
import type { DecoratorConfig } from './config.js';
import type { Tokens } from './tokens.js';
import type { Trips } from './trips/trips.js';
import type { ValidationService } from './validation-services/validation-service.js';

/** The dependencies of the decorator's routes. */
export interface Decorator {
  bookings: Bookings;
  bookingSystem: BookingSystem;
  clock: Clock;
  config: DecoratorConfig;
  keys: KeyStore;
  services: ValidationService[];
  tokens: Tokens;
  trips: Trips;
  waitingPages: WaitingPages;
}
