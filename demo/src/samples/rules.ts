import { sampleRule } from '#issuer/rules';
import { CONCERT } from '../airline/offers.js';

/** A provider's own rule. It applies to the bookings that name its category. */
export const VENUE_RULE = {
  ...sampleRule('HALL-0001', 'General', 'The hall admits only guests who have had a booster or have recovered.', {
    or: [{ '>=': [{ var: 'payload.v.0.dn' }, 3] }, { var: 'payload.r.0.fr' }],
  }),
  Engine: 'JSONLOGIC',
  Category: CONCERT.venue.category,
};
