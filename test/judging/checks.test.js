// Each check that runs on an opened certificate, on both sides of its edge.
import { hash } from 'node:crypto';
import t from 'tap';
import { judge } from '#judging/judge';
import {
  createIssuer,
  DAY,
  date,
  iso,
  issue,
  NOW,
  recovery,
  testResult,
  vaccination,
} from '../support/certificates.js';
import { at, request, signerOf, snapshotOf, verdictOn } from '../support/judging.js';

const issuer = await createIssuer();
const snapshot = snapshotOf({ issuers: [issuer] });
const issued = (payload = vaccination(), claims = {}) => issue(issuer, payload, { iat: NOW - DAY, ...claims }).text;
const on = (text, changes, trusted = snapshot) => verdictOn(text, trusted, changes);
const asStructure = (text) => ({ mode: 0, hash: hash('sha256', text) });

t.test('the checks of each mode', async (t) => {
  const text = issued(testResult());
  const ran = (changes) =>
    judge(text, request(changes), snapshotOf({ issuers: [issuer], staleAt: NOW + 1 }))
      .results.map(({ identifier }) => identifier)
      .join(' ');
  const always = 'WRONGCERT NOTVALIDYET EXPIRED NOTYETVALIDONDATE EXPIREDONDATE';
  const signed = `KID SIGNATURE CBOR SCHEMA ${always} EXPIREDONCLOCK KEYUSAGE FNTNOMATCH GNTNOTMATCH DOBNOMATCH REVOKED`;
  t.equal(ran({ mode: 0 }), `PREFIX BASE45 COMPRESSION COSE CBOR SCHEMA HASH VALUESET ${always}`);
  t.equal(ran({ mode: 1 }), `PREFIX BASE45 COMPRESSION COSE ${signed} TESTPOSITIVE STALE IMPLAUSIBLE`);
  t.equal(ran({ mode: 2 }), `PREFIX BASE45 COMPRESSION COSE ${signed} TESTPOSITIVE STALE IMPLAUSIBLE`);
});

t.test('HASH', async (t) => {
  const text = issued();
  t.equal(on(text, asStructure(text), snapshotOf()), 'OK', 'needs no trust');
  t.equal(on(text, { mode: 0, hash: hash('sha256', text).toUpperCase() }), 'OK');
  t.equal(on(`${text}\n`, asStructure(text)), 'NOK HASH:NOK', 'of the text as it was submitted');
  t.equal(on(text, { mode: 0 }), 'NOK HASH:NOK');
});

t.test('VALUESET', async (t) => {
  const antigen = testResult({ tt: 'LP217198-3', ma: '1232' });
  for (const [id, payload, member] of [
    ['disease-agent-targeted', recovery(), 'tg'],
    ['country-2-codes', recovery(), 'co'],
    ['sct-vaccines-covid-19', vaccination(), 'vp'],
    ['vaccines-covid-19-names', vaccination(), 'mp'],
    ['vaccines-covid-19-auth-holders', vaccination(), 'ma'],
    ['covid-19-lab-test-type', antigen, 'tt'],
    ['covid-19-lab-result', antigen, 'tr'],
    ['covid-19-lab-test-manufacturer-and-name', antigen, 'ma'],
  ]) {
    const text = issued(payload);
    const holding = (code) => snapshotOf({ issuers: [issuer], valueSets: { [id]: [code] } });
    t.equal(on(text, asStructure(text), holding((payload.v ?? payload.t ?? payload.r)[0][member])), 'OK', id);
    t.equal(on(text, asStructure(text), holding('other')), 'NOK VALUESET:NOK', id);
  }
});

t.test('WRONGCERT', async (t) => {
  for (const [payload, covering] of [
    [vaccination(), ['v']],
    [recovery(), ['r']],
    [testResult(), ['t', 'tp']],
    [testResult({ tt: 'LP217198-3' }), ['t', 'tr']],
    [testResult({ tt: 'other' }), ['t']],
  ]) {
    const text = issued(payload);
    for (const type of ['v', 'r', 't', 'tp', 'tr', '']) {
      t.equal(on(text, { type: [type.toUpperCase()] }), covering.includes(type) ? 'OK' : 'NOK WRONGCERT:NOK', type);
    }
    t.equal(on(text, { type: [] }), 'OK');
  }
});

t.test('NOTVALIDYET and EXPIRED', async (t) => {
  const text = issued(vaccination(), { iat: NOW, exp: NOW + 10.9 });
  t.equal(on(text, at(NOW - 301)), 'NOK NOTVALIDYET:NOK');
  t.equal(on(text, at(NOW - 300)), 'OK', "the issuer's clock may be five minutes ahead");
  t.equal(on(text, { ...at(NOW + 10), now: NOW + 999 * DAY }), 'OK', 'the wall clock plays no part');
  t.equal(on(text, { validationClock: iso(NOW + 11) }), 'NOK EXPIRED:NOK');
  t.equal(on(text, { validTo: iso(NOW + 11) }), 'NOK EXPIREDONDATE:NOK');
  t.equal(on(text, { validationClock: 'soon' }), 'NOK NOTVALIDYET:NOK EXPIRED:NOK EXPIREDONCLOCK:NOK');
});

t.test('NOTYETVALIDONDATE and EXPIREDONDATE', async (t) => {
  const test = issued(testResult({ sc: '2021-08-20T12:03:12+02' }));
  t.equal(on(test, { validFrom: '2021-08-20T10:03:12Z' }), 'OK');
  t.equal(on(test, { validFrom: '2021-08-20T10:03:11Z' }), 'NOK NOTYETVALIDONDATE:NOK');
  const day = date(NOW);
  const recovered = issued(recovery({ df: day, du: day }));
  t.equal(on(recovered, { validFrom: `${day}T00:00:00Z`, validTo: `${day}T23:59:59Z` }), 'OK');
  t.equal(on(recovered, { validFrom: `${day}T00:00:00+13:00`, validTo: `${day}T23:59:59-0930` }), 'OK', 'local days');
  t.equal(on(recovered, { validFrom: `${date(NOW - DAY)}T23:59:59-05` }), 'NOK NOTYETVALIDONDATE:NOK');
  t.equal(on(recovered, { validTo: `${date(NOW + DAY)}T00:00:00+01:00` }), 'NOK EXPIREDONDATE:NOK');
  const dose = issued(vaccination({ dt: '2021-08-20' }));
  t.equal(on(dose, { validFrom: '2021-08-19T10:00:00Z' }), 'OK', 'the day has begun somewhere');
  t.equal(on(dose, { validFrom: '2021-08-19T09:59:59Z' }), 'NOK NOTYETVALIDONDATE:NOK');
});

t.test('times in milliseconds', async (t) => {
  const between = (iat, exp) => issued(vaccination(), { iat, exp });
  const current = between((NOW - DAY) * 1000, (NOW + DAY) * 1000);
  t.equal(on(current), 'OK');
  t.equal(on(current, asStructure(current)), 'NOK CBOR:NOK', 'an issuer who tests its output is told');
  t.equal(on(between(NOW - DAY, (NOW - 1) * 1000)), 'NOK EXPIRED:NOK EXPIREDONDATE:NOK');
  t.equal(on(between(NOW - DAY, Date.parse('9999-12-31') / 1000)), 'OK', 'the year 9999 is in seconds');
});

t.test('EXPIREDONCLOCK', async (t) => {
  const bare = { kid: issuer.kid, publicKey: signerOf(issuer).publicKey };
  const under = (...signers) => on(issued(), {}, snapshotOf({ signers }));
  t.equal(under({ ...bare, notBefore: NOW, notAfter: NOW }), 'OK');
  t.equal(under({ ...bare, notBefore: NOW + 1 }), 'NOK EXPIREDONCLOCK:NOK');
  t.equal(under({ ...bare, notAfter: NOW - 1 }), 'NOK EXPIREDONCLOCK:NOK');
  t.equal(under(bare), 'OK', 'a bare key has no dates');
  t.equal(
    under(bare, { ...bare, notAfter: NOW - 1, usages: ['t'] }),
    'NOK EXPIREDONCLOCK:NOK KEYUSAGE:NOK',
    'and lifts no limit',
  );
});

t.test('KEYUSAGE', async (t) => {
  const payloads = [testResult(), vaccination(), recovery()];
  for (const [usage, allowed] of [
    ['1.3.6.1.4.1.1847.2021.1.1', [true, false, false]],
    ['1.3.6.1.4.1.0.1847.2021.1.2', [false, true, false]],
    ['1.3.6.1.4.1.1847.2021.1.3', [false, false, true]],
    ['1.3.6.1.5.5.7.3.2', [true, true, true]],
  ]) {
    const limited = await createIssuer({ usages: [usage] });
    t.strictSame(
      payloads.map((payload) => on(issue(limited, payload).text, {}, snapshotOf({ issuers: [limited] }))),
      allowed.map((may) => (may ? 'OK' : 'NOK KEYUSAGE:NOK')),
      usage,
    );
  }
});

t.test('FNTNOMATCH, GNTNOTMATCH and DOBNOMATCH', async (t) => {
  const text = issued();
  t.equal(on(text, { fnt: 'BERG' }), 'NOK FNTNOMATCH:NOK');
  t.equal(on(text, { gnt: 'ELIN' }), 'CHK GNTNOTMATCH:CHK');
  t.equal(on(text, { fnt: 'LINDQVIST', dob: '1988-03-28' }), 'NOK FNTNOMATCH:CHK DOBNOMATCH:NOK');
  const nobody = { fnt: null, gnt: undefined, dob: '' };
  t.equal(on(text, nobody), 'CHK FNTNOMATCH:CHK GNTNOTMATCH:CHK DOBNOMATCH:CHK', 'a booking that names nobody');
  t.equal(on(text, { ...nobody, uncompared: ['fnt', 'gnt', 'dob'] }), 'OK');
});

t.test('TESTPOSITIVE', async (t) => {
  const text = issued(testResult({ tr: ' 260373001 ' }));
  t.equal(on(text), 'NOK TESTPOSITIVE:NOK');
  t.equal(on(text, { mode: 1 }), 'NOK TESTPOSITIVE:NOK');
  t.equal(on(issued(testResult({ tr: 'Not detected' })), { mode: 1 }), 'CHK TESTPOSITIVE:CHK');
});

t.test('STALE', async (t) => {
  const ageing = snapshotOf({ issuers: [issuer], staleAt: NOW + 5 });
  t.equal(on(issued(), { now: NOW + 4 }, ageing), 'OK');
  t.equal(on(issued(), { now: NOW + 5 }, ageing), 'CHK STALE:CHK');
  t.equal(on(issued(), { now: NOW + 5, type: ['t'] }, ageing), 'NOK WRONGCERT:NOK STALE:CHK');
});
