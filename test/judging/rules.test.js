import t from 'tap';
import { judge } from '#judging/judge';
import { createIssuer, iso, issue, NOW, recovery, rule, vaccination } from '../support/certificates.js';
import { build, kidBytes } from '../support/cose.js';
import { request, signerOf, snapshotOf, verdictOn } from '../support/judging.js';

const issuer = await createIssuer();
const is = (path, value) => ({ '===': [{ var: path }, value] });
const passing = (changes) => rule({ Logic: true, ...changes });
const failing = (changes) => rule({ Logic: false, ...changes });
const venue = (Logic, changes) =>
  rule({ Identifier: 'VENUE', Category: 'Concert', Country: undefined, Engine: 'JSONLOGIC', Logic, ...changes });

const on = (contents, changes, payload = vaccination()) =>
  verdictOn(issue(issuer, payload).text, snapshotOf({ issuers: [issuer], ...contents }), changes);
const national = (rules, changes, payload) => on({ rules }, { coa: 'NL', ...changes }, payload);
const own = (ownRules, changes, payload) => on({ ownRules }, { category: ['Concert'], ...changes }, payload);
const [FAILED, UNSURE, NONE] = ['CHK VR-NL-0001:NOK', 'CHK VR-NL-0001:CHK', 'CHK NORULES:CHK'];

t.test('which rules apply', async (t) => {
  t.equal(national([rule()]), 'OK');
  t.equal(national([rule()], {}, vaccination({ dn: 1 })), FAILED);
  t.equal(national([failing()], { mode: 1 }), 'OK', 'none in cryptographic mode');
  t.equal(national([failing()], {}, recovery()), NONE, 'for another type');
  t.equal(national([failing({ CertificateType: 'General' })], {}, recovery()), FAILED);
  t.equal(national([failing({ Country: 'EL' })], { coa: 'gr' }), FAILED);
  t.equal(national([failing({ ValidFrom: iso(NOW), ValidTo: iso(NOW + 1) })]), FAILED);
  t.equal(national([failing({ ValidFrom: iso(NOW + 1) })]), NONE);
  t.equal(national([failing({ ValidTo: iso(NOW) })]), NONE);
});

t.test('regions', async (t) => {
  const rules = [passing({ Identifier: 'VR-NL-0002' }), failing({ Region: 'NH' })];
  for (const roa of ['NH', 'nh', 'NL-NH']) t.equal(national(rules, { roa }), FAILED, roa);
  for (const roa of ['ZH', '', null]) t.equal(national(rules, { roa }), 'OK', String(roa));
  t.equal(national([failing({ Region: '' })], { roa: 'ZH' }), FAILED);
  for (const roa of ['ZH', '']) t.equal(national([failing({ Region: 'nl' })], { roa }), FAILED, 'its own country');
});

t.test('versions', async (t) => {
  t.equal(national([failing({ Version: '1.9.0' }), passing({ Version: '1.10.0' })]), 'OK');
  for (const elsewhere of [{ ValidFrom: iso(NOW + 1) }, { ValidTo: iso(NOW) }, { Region: 'NH' }]) {
    t.equal(national([passing({ Version: '2.0.0', ...elsewhere }), failing()]), FAILED, 'the highest that applies');
  }
  t.equal(national([failing(), failing()]), FAILED, 'from two sources, listed once');
  t.equal(national([passing(), failing()]), FAILED, 'two rules that claim one version');
  t.equal(national([failing(), passing()]), FAILED);
});

t.test('missing rules never pass a traveller', async (t) => {
  for (const coa of ['IT', '', null, 'constructor']) t.equal(national([passing()], { coa }), NONE, String(coa));
  t.equal(national([], { coa: 'es' }), 'OK', 'unrestricted');
  t.equal(national([failing({ Country: 'ES' })], { coa: 'ES' }), FAILED, 'which does not switch rules off');
  t.equal(national([passing({ Type: 'Invalidation', Country: 'DE' })], { coa: 'DE' }), NONE);
});

t.test('a rule that cannot be run', async (t) => {
  t.equal(national([rule({ Logic: { '+': ['a', 'b'] } })]), UNSURE);
  t.equal(national([rule({ Logic: { plusTime: ['2021-01-01', 0, 'day'] } })]), UNSURE, 'neither true nor false');
  t.equal(national([passing({ Engine: 'OTHER' })]), UNSURE);
  t.equal(national([passing({ Engine: 'JSONLOGIC' })]), UNSURE, 'JsonLogic runs no national rule');
  for (const SchemaVersion of ['0.9.0', '1.3.1', '2.0.0']) t.equal(national([passing({ SchemaVersion })]), UNSURE);
  t.equal(national([passing({ SchemaVersion: '1.3.0' })], {}, vaccination({}, { ver: '1.10.0' })), 'OK');
  t.equal(national([passing()], {}, vaccination({}, { ver: 'one' })), UNSURE);
});

t.test('what a rule sees', async (t) => {
  const { text } = issue(issuer, vaccination({ mp: ' A ' }), { iss: 'CNAM', iat: 1_600_000_000, exp: 4_000_000_000 });
  const rules = Object.entries({
    'payload.v.0.mp': 'A',
    'external.valueSets.products.0': 'A',
    'external.validationClock': iso(NOW),
    'external.countryCode': 'NL',
    'external.issuerCountryCode': 'DE',
    'external.region': 'NH',
    'external.kid': issuer.kid,
    'external.iat': '2020-09-13T12:26:40Z',
    'external.exp': '2096-10-02T07:06:40Z',
  }).map(([path, value]) => rule({ Identifier: path, Logic: is(path, value) }));
  const snapshot = snapshotOf({ issuers: [issuer], rules, valueSets: { products: ['A'] } });
  t.equal(verdictOn(text, snapshot, { coa: 'NL', roa: 'NH' }), 'OK');
});

t.test('invalidation', async (t) => {
  const invalidation = (changes) => failing({ Identifier: 'IR', Type: 'Invalidation', Country: 'DE', ...changes });
  t.equal(on({ rules: [invalidation()] }, {}, vaccination({ co: 'FR' })), 'NOK IR:NOK');
  t.equal(on({ rules: [invalidation({ Country: 'ES' })] }), 'OK', "only the issuing country's");
  t.equal(on({ rules: [invalidation({ Engine: 'OTHER' })] }), 'CHK IR:CHK');

  const again = { ...signerOf(issuer), kid: 'AAAAAAAAAAE=' };
  const rules = [invalidation({ Logic: { '!': [is('external.kid', issuer.kid)] } })];
  const snapshot = snapshotOf({ signers: [signerOf(issuer), again], rules });
  const unsigned = (signer) => build(issuer, { header: { 1: -7 }, unprotected: { 4: kidBytes(signer) } });
  t.equal(verdictOn(unsigned(issuer), snapshot), 'NOK IR:NOK');
  t.equal(verdictOn(unsigned(again), snapshot), 'CHK IR:CHK', 'an unsigned kid may have been swapped');
  t.equal(verdictOn(build({ ...issuer, kid: again.kid }), snapshot), 'OK');
});

t.test("a provider's own rules", async (t) => {
  const boosted = venue(
    { or: [{ var: 'payload.r.0' }, { '>=': [{ var: 'payload.v.0.dn' }, 3] }] },
    { CertificateType: 'General' },
  );
  t.equal(own([boosted]), 'NOK VENUE:NOK');
  t.equal(own([boosted], {}, recovery()), 'OK');
  t.equal(own([boosted], { category: ['Standard'] }), 'OK');
  t.equal(own([boosted], { category: ['Standard', 'concert', 'Concert'] }), 'NOK VENUE:NOK');
  t.equal(own([boosted], { category: ['Consert'] }), NONE);
  t.equal(own([boosted], { provider: 'https://other.example/identity' }), NONE);
  t.equal(own([venue(true)], {}, recovery()), NONE, 'none for this type');
  t.equal(own([venue(true, { ValidTo: iso(NOW) })]), NONE);
  const copied = venue(false, { Country: 'NL', Category: 'Standard' });
  t.equal(own([copied], { category: ['Standard'] }), 'NOK VENUE:NOK', 'whichever country it names');
  t.equal(own([venue(true)], { coa: 'IT' }), NONE, "they do not stand in for the destination's");
  t.equal(own([venue(false, { Engine: 'CERTLOGIC', Category: 'standard' })], { category: null }), 'NOK VENUE:NOK');
});

t.test('JsonLogic', async (t) => {
  const day = (date, days = 0) => ({ plusTime: [date, days, 'day'] });
  const [first, second] = [day('2021-01-31'), day('2021-01-31', 1)];
  for (const [logic, verdict] of [
    [{ before: [first, second, day('2021-02-02')] }, 'OK'],
    [{ before: [first, second, second] }, 'NOK VENUE:NOK'],
    [{ after: [second, day('2021-02-01')] }, 'NOK VENUE:NOK'],
    [{ and: [{ 'not-before': [second, day('2021-02-01')] }, { 'not-after': [second, day('2021-02-01')] }] }, 'OK'],
    [{ before: [{ dccDateOfBirth: [{ var: 'payload.dob' }] }, first] }, 'OK'],
    [{ '!': { after: [day({ var: 'payload.t.0.sc' }), first] } }, 'CHK VENUE:CHK'],
    [{ '!': { after: [day('2021-13-01'), first] } }, 'CHK VENUE:CHK'],
    [{ '!': { in: ['a', { var: 'external.valueSets.banned' }] } }, 'CHK VENUE:CHK'],
    [{ '!': { in: ['a', { var: ['external.valueSets.banned', []] }] } }, 'OK'],
    [{ unheard: [] }, 'CHK VENUE:CHK'],
    [{ '==': [1, 2], note: 'two members' }, 'CHK VENUE:CHK'],
    [{ 'var.name': [] }, 'CHK VENUE:CHK'],
  ]) {
    t.equal(own([venue(logic)]), verdict, JSON.stringify(logic));
  }
});

t.test("JsonLogic's log prints nothing", async (t) => {
  const printed = t.capture(console, 'log');
  t.equal(own([venue({ some: [{ var: 'payload.v' }, { log: { var: '' } }] })]), 'OK');
  t.strictSame(printed(), []);
});

t.test('phases', async (t) => {
  const rules = [
    passing({ Identifier: 'IR', Type: 'Invalidation', Country: 'DE' }),
    passing({ Identifier: 'GR', CertificateType: 'General' }),
    passing({ Identifier: 'VR' }),
  ];
  const snapshot = snapshotOf({ issuers: [issuer], rules, ownRules: [venue(true)] });
  const { results } = judge(issue(issuer, vaccination()).text, request({ coa: 'NL', category: ['Concert'] }), snapshot);
  t.strictSame(
    results
      .filter(({ type }) => type !== 'TechnicalVerification')
      .map(({ identifier, type }) => `${identifier} ${type}`),
    [
      'REVOKED IssuerInvalidation',
      'IR IssuerInvalidation',
      'VENUE TravellerAcceptance',
      'GR TravellerAcceptance',
      'VR DestinationAcceptance',
    ],
  );
});

t.test('JsonLogic reads a value set that is loaded', async (t) => {
  const ownRules = [venue({ '!': { in: [{ var: 'payload.v.0.mp' }, { var: 'external.valueSets.banned' }] } })];
  const payload = vaccination();
  const verdictWith = (banned) =>
    verdictOn(issue(issuer, payload).text, snapshotOf({ issuers: [issuer], ownRules, valueSets: { banned } }), {
      category: ['Concert'],
    });
  t.strictSame([[], [payload.v[0].mp]].map(verdictWith), ['OK', 'NOK VENUE:NOK']);
});
