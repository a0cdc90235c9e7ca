// IMPLAUSIBLE: each cause on both sides of its edge.
import t from 'tap';
import { en } from '#judging/checks/details/en';
import { judge } from '#judging/judge';
import { readValueSets } from '#judging/rules/value-sets';
import {
  createIssuer,
  DAY,
  date,
  iso,
  issue,
  NOW,
  recovery,
  rule,
  testResult,
  vaccination,
} from '../support/certificates.js';
import { failures, request, snapshotOf, verdictOn } from '../support/judging.js';

const DEVICES = 'covid-19-lab-test-manufacturer-and-name';
const IAT = NOW - 2 * DAY;
const issuer = await createIssuer();
const issued = (payload) => issue(issuer, payload, { iat: IAT }).text;
const antigen = (ma, sc = iso(IAT)) => testResult({ tt: 'LP217198-3', ma, sc });

/** Asserts that the payload is CHK for these causes and no others, or OK if there are none. */
function has(t, causes, payload, { valueSets = {}, ...changes } = {}) {
  const details = causes.map((cause) => en.implausible[cause]).join(' ');
  const expected = causes.length ? ['CHK', `IMPLAUSIBLE ${details}`] : ['OK'];
  for (const mode of [1, 2]) {
    const judged = judge(issued(payload), request({ mode, ...changes }), snapshotOf({ issuers: [issuer], valueSets }));
    t.strictSame([judged.result, ...failures(judged).map((each) => `${each.identifier} ${each.details}`)], expected);
  }
}

t.test('an empty mandatory member', async (t) => {
  for (const member of ['vp', 'mp', 'ma', 'co', 'is', 'ci']) has(t, ['emptyMember'], vaccination({ [member]: '' }));
  for (const ci of [' ', '-', '\u200b']) has(t, ['emptyMember'], recovery({ ci }));
  has(t, ['emptyMember'], vaccination({}, { nam: { fnt: '<' } }), { uncompared: ['fnt', 'gnt'] });
  has(t, ['emptyMember'], antigen(''));
  has(t, [], testResult({ sc: iso(IAT), nm: '', ma: '', tc: '' }));
});

t.test('doses and diseases', async (t) => {
  has(t, ['doseNumber'], vaccination({ dn: 0 }));
  has(t, ['doseNumber'], vaccination({ sd: -1 }));
  has(t, [], vaccination({ dn: 1, sd: 1 }));
  const influenza = { tg: '6142004' };
  has(t, ['otherDisease'], recovery(influenza));
  has(t, ['otherDisease'], testResult({ ...influenza, sc: iso(IAT) }));
  has(t, ['doseNumber', 'otherDisease'], vaccination({ ...influenza, dn: 0 }));
});

t.test('a sample taken after its result was signed', async (t) => {
  has(t, [], testResult({ sc: iso(IAT + DAY) }));
  has(t, ['sampledAfterIssue'], testResult({ sc: iso(IAT + DAY + 1) }));
});

t.test('a recovery before day 11', async (t) => {
  const early = recovery({ fr: date(NOW - 11 * DAY), df: date(NOW - 10 * DAY) });
  has(t, [], early, { validFrom: `${date(NOW)}T00:00:00+02:00` });
  has(t, ['earlyRecovery'], early, { validFrom: `${date(NOW - DAY)}T23:59:59-02:00` });
});

t.test('antigen devices', async (t) => {
  const withdrawn = (version) => ({ active: false, version });
  const valueSetValues = {
    1: { active: true },
    2: withdrawn('2021-08-01T10:00:00Z'),
    3: withdrawn('2021-08-01 12:00:00 CEST'),
    4: withdrawn('1.0'),
  };
  // Through JSON, as a copy in `dataDir` is.
  const valueSets = JSON.parse(JSON.stringify(readValueSets({ valueSetId: DEVICES, valueSetValues })));
  for (const device of ['1', 1]) has(t, [], antigen(device), { valueSets });
  for (const device of ['9', null]) has(t, ['unlistedDevice'], antigen(device), { valueSets });
  has(t, [], antigen('9'));
  has(t, [], testResult({ sc: iso(IAT) }), { valueSets });
  for (const device of ['2', '3']) {
    has(t, [], antigen(device, '2021-08-04T10:00:00Z'), { valueSets });
    has(t, ['withdrawnDevice'], antigen(device, '2021-08-04T10:00:01Z'), { valueSets });
  }
  has(t, ['withdrawnDevice'], antigen('4'), { valueSets });

  const Logic = { in: [{ var: 'payload.t.0.ma' }, { var: `external.valueSets.${DEVICES}` }] };
  const asking = snapshotOf({ issuers: [issuer], valueSets, rules: [rule({ CertificateType: 'Test', Logic })] });
  t.equal(verdictOn(issued(antigen('2', '2021-08-02')), asking, { coa: 'NL' }), 'OK', 'rules still see it listed');
});
