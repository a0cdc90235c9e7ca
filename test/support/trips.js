// Trips for tests and benchmarks.
import { DAY, iso, NOW, TRAVELLER } from './certificates.js';

/** A flight of two hours that leaves `days` from now. */
export const leg = (days, changes) => ({
  from: 'DE',
  to: 'NL',
  departure: iso(NOW + days * DAY),
  arrival: iso(NOW + days * DAY + 7200),
  ...changes,
});

/** Everybody has the same name, so that one certificate fits all checks. */
export const party = (travellers, legs = 1) => ({
  travellers: Array.from({ length: travellers }, () => TRAVELLER),
  legs: Array.from({ length: legs }, (_, index) => leg(index + 1)),
});
