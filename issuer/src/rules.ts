// Invented entry rules for the Netherlands, in the format in which states publish theirs.

export const sampleRule = (Identifier: string, CertificateType: string, desc: string, Logic: object) => ({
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

const withinDays = (time: string, days: number) => ({
  'not-after': [
    { plusTime: [{ var: 'external.validationClock' }, 0, 'day'] },
    { plusTime: [{ var: time }, days, 'day'] },
  ],
});

export const SAMPLE_RULES = [
  sampleRule('VR-NL-0001', 'Vaccination', 'The course of vaccination must be complete.', {
    '>=': [{ var: 'payload.v.0.dn' }, { var: 'payload.v.0.sd' }],
  }),
  sampleRule('RR-NL-0001', 'Recovery', 'A recovery counts for 180 days.', withinDays('payload.r.0.fr', 180)),
  // Real rules allowed two or three days. A developer's test certificate should last for a week of work.
  sampleRule('TR-NL-0001', 'Test', 'A test counts for 10 days.', withinDays('payload.t.0.sc', 10)),
].map((rule) => ({ ...rule, Country: 'NL' }));
