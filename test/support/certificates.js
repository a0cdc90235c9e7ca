// Payloads and rules for certificates that the tests issue themselves.
import { randomUUID } from 'node:crypto';

export { createSigner as createIssuer, signPayload as issue } from '#issuer/signer';

export const DAY = 86_400;
export const NOW = Math.floor(Date.now() / 1000);
export const iso = (seconds) => new Date(seconds * 1000).toISOString().replace('.000Z', 'Z');
export const date = (seconds) => iso(seconds).slice(0, 10);

const holder = {
  ver: '1.3.0',
  nam: { fn: 'Lindqvist-Öhman', fnt: 'LINDQVIST<OEHMAN', gn: 'Maja Elin', gnt: 'MAJA<ELIN' },
  dob: '1988-03-27',
};
export const TRAVELLER = { familyName: 'Lindqvist-Öhman', givenName: 'Maja Elin', dateOfBirth: '1988-03-27' };

const common = () => ({
  tg: '840539006',
  co: 'DE',
  is: 'Sample authority',
  ci: `URN:UVCI:01:DE:${randomUUID().replaceAll('-', '').toUpperCase()}`,
});

/** Each takes changes to its entry, then changes to the payload. */
export const vaccination = (entry, payload) => ({
  ...holder,
  v: [
    {
      ...common(),
      vp: '1119349007',
      mp: 'EU/1/20/1507',
      ma: 'ORG-100031184',
      dn: 2,
      sd: 2,
      dt: date(NOW - 60 * DAY),
      ...entry,
    },
  ],
  ...payload,
});
export const testResult = (entry, payload) => ({
  ...holder,
  t: [{ ...common(), tt: 'LP6464-4', sc: iso(NOW - 7200), tr: '260415000', tc: 'Sample laboratory', ...entry }],
  ...payload,
});
export const recovery = (entry, payload) => ({
  ...holder,
  r: [{ ...common(), fr: date(NOW - 50 * DAY), df: date(NOW - 39 * DAY), du: date(NOW + 130 * DAY), ...entry }],
  ...payload,
});

/** By default, the Netherlands asking for a completed course. */
export const rule = (changes) => ({
  Identifier: 'VR-NL-0001',
  Type: 'Acceptance',
  Country: 'NL',
  Version: '1.0.0',
  SchemaVersion: '1.0.0',
  Engine: 'CERTLOGIC',
  EngineVersion: '0.7.5',
  CertificateType: 'Vaccination',
  Description: [{ lang: 'en', desc: 'The course of vaccination must be complete.' }],
  ValidFrom: '2021-07-01T00:00:00Z',
  ValidTo: '2099-01-01T00:00:00Z',
  AffectedFields: ['v.0.dn', 'v.0.sd'],
  Logic: { '>=': [{ var: 'payload.v.0.dn' }, { var: 'payload.v.0.sd' }] },
  ...changes,
});
