// Invented rules, in the format in which states publish theirs.
import { CONCERT, DESTINATION } from '../airline/offers.js';

const rule = (Identifier: string, CertificateType: string, desc: string, Logic: object) => ({
  Identifier,
  Type: 'Acceptance',
  Version: '1.0.0',
  SchemaVersion: '1.0.0',
  Engine: 'CERTLOGIC',
  CertificateType,
  Description: [{ lang: 'en', desc }],
  ValidFrom: '2021-07-01T00:00:00Z',
  ValidTo: '2199-01-01T00:00:00Z',
  Logic,
});

const within = (time: string, amount: number, unit: string) => ({
  'not-after': [
    { plusTime: [{ var: 'external.validationClock' }, 0, 'day'] },
    { plusTime: [{ var: time }, amount, unit] },
  ],
});

export const ENTRY_RULES = [
  rule('VR-NL-0001', 'Vaccination', 'The course of vaccination must be complete.', {
    '>=': [{ var: 'payload.v.0.dn' }, { var: 'payload.v.0.sd' }],
  }),
  rule('RR-NL-0001', 'Recovery', 'A recovery counts for 180 days.', within('payload.r.0.fr', 180, 'day')),
  rule('TR-NL-0001', 'Test', 'A test counts for 72 hours.', within('payload.t.0.sc', 72, 'hour')),
].map((national) => ({ ...national, Country: DESTINATION }));

/** A provider's own rule. It applies to the bookings that name its category. */
export const VENUE_RULE = {
  ...rule('HALL-0001', 'General', 'The hall admits only guests who have had a booster or have recovered.', {
    or: [{ '>=': [{ var: 'payload.v.0.dn' }, 3] }, { var: 'payload.r.0.fr' }],
  }),
  Engine: 'JSONLOGIC',
  Category: CONCERT.category,
};
