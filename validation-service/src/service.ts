import type { KeyStore } from '#identity/keys/key-store';
import type { Clock } from '#shared/protocol/time';
import type { TrustData } from '#trust-data/sources/trust-data';
import type { ServiceConfig } from './config.js';
import type { CountVerdict } from './metrics.js';
import type { Providers } from './providers.js';
import type { Sessions } from './sessions/sessions.js';
import type { Unseal } from './validation/unseal.js';

/** The dependencies of the service's routes. */
export interface Service {
  clock: Clock;
  config: ServiceConfig;
  countVerdict: CountVerdict;
  keys: KeyStore;
  providers: Providers;
  sessions: Sessions;
  trustData: TrustData;
  unseal: Unseal;
}
