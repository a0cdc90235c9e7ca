// Calls `judge` with a snapshot and conditions under which the sample certificates are OK.
import { judge } from '#judging/judge';
import { readRules } from '#judging/rules/rule';
import { buildSnapshot } from '#judging/snapshot';
import { signerFromCertificate } from '#trust-data/lists/certificate';
import { iso, NOW } from './certificates.js';

export const PROVIDER = 'https://airline.example/identity';

export const signerOf = (issuer) => signerFromCertificate(issuer.certificate.raw);

export const snapshotOf = ({ issuers = [], rules = [], ownRules = [], ...contents } = {}) =>
  buildSnapshot({
    signers: issuers.map(signerOf),
    rules: readRules(rules, 'national'),
    providerRules: new Map([[PROVIDER, readRules(ownRules, 'provider')]]),
    valueSets: {},
    revocations: [],
    unrestricted: ['ES'],
    ...contents,
  });

/** A trip that begins and ends at one moment. */
export const at = (seconds) => ({ validationClock: iso(seconds), validFrom: iso(seconds), validTo: iso(seconds) });

/** Takes changes to the request and to its conditions side by side. */
export const request = ({ mode = 2, provider = PROVIDER, now = NOW, uncompared, ...conditions } = {}) => ({
  mode,
  provider,
  now,
  uncompared,
  conditions: { fnt: 'LINDQVIST<OEHMAN', gnt: 'MAJA<ELIN', dob: '1988-03-27', coa: 'ES', ...at(NOW), ...conditions },
});

export const failures = ({ results }) => results.filter(({ result }) => result !== 'OK');

/** The verdict and each check that did not pass, like `CHK NORULES:CHK`. */
export function verdictOn(text, snapshot, changes) {
  const judgement = judge(text, request(changes), snapshot);
  return [judgement.result, ...failures(judgement).map(({ identifier, result }) => `${identifier}:${result}`)].join(
    ' ',
  );
}

/** A holder, from the members of a DCC. */
export const holderOf = ({ nam: { fn, fnt, gn, gnt }, dob = '' }) => ({
  familyName: { native: fn, standardised: fnt },
  givenName: { native: gn, standardised: gnt },
  birthDate: dob,
});
