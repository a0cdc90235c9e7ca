// Which doses count for which booking.
import t from 'tap';
import { judge } from '#judging/judge';
import { readValueSets } from '#judging/rules/value-sets';
import { createIssuer, issue, rule, vaccination } from '../support/certificates.js';
import {
  conceptMapOf,
  createCardIssuer,
  icvpDose,
  icvpPayload,
  immunization,
  issueCard,
  issueIcvp,
  productOf,
} from '../support/formats.js';
import { request, signerOf, snapshotOf, verdictOn } from '../support/judging.js';

const YEARS = { notBefore: new Date('2020-01-01'), notAfter: new Date('2040-01-01') };
const [state, centre, clinic] = await Promise.all([createIssuer(YEARS), createIssuer(YEARS), createCardIssuer()]);
const icvpSigner = { ...signerOf(centre), format: 'icvp' };
const snapshotWith = (contents) => snapshotOf({ signers: [signerOf(state), icvpSigner, clinic.signer], ...contents });
const snapshot = snapshotWith();

const ISSUED = Date.parse('2021-01-01') / 1000;
const icvp = (type, dt, changes) =>
  issueIcvp(centre, icvpPayload({ v: icvpDose({ vp: productOf(type), dt, ...changes }) }), { 6: ISSUED, 4: undefined });
const card = (...doses) => issueCard(clinic, { nbf: ISSUED, doses: doses.map((dose) => immunization(...dose)) });

/** An overnight flight. */
const TRIP = {
  validFrom: '2032-03-19T22:00:00Z',
  validTo: '2032-03-20T06:00:00Z',
  validationClock: '2032-03-20T06:00:00Z',
};
const verdict = (type, text, changes, trust = snapshot) =>
  verdictOn(text, trust, { ...TRIP, coa: 'KE', type, ...changes });

const [EARLY, LATE] = ['NOK NOTYETVALIDONDATE:NOK', 'NOK EXPIREDONDATE:NOK'];
const [WRONG, UNKNOWN] = ['NOK WRONGCERT:NOK', 'CHK WRONGCERT:CHK'];
const [MAYBE_EARLY, MAYBE_LATE] = ['CHK NOTYETVALIDONDATE:CHK', 'CHK EXPIREDONDATE:CHK'];
const [IPV, ACWY] = ['PolioVaccineInactivatedS', 'MenigococcalACYWXPolysac'];

const CASES = {
  'yellow-fever': [
    ['the tenth day is that of the arrival', icvp('YellowFever', '2032-03-10'), 'OK'],
    ['the ninth', icvp('YellowFever', '2032-03-11', { vls: '2032-03-11' }), EARLY],
    ['a written end is passed over', icvp('YellowFever', '1990-01-01', { vle: '2000-01-01' }), 'OK'],
    ['a written start after the trip', icvp('YellowFever', '2030-01-01', { vls: '2032-04-01' }), MAYBE_EARLY],
    ['an old dose beside a fresh one', card(['37', '2032-03-18'], ['184', '2011-05-05']), 'OK'],
    ['a month that is over', card(['37', '2032-02']), 'OK'],
    ['the month of the trip', card(['37', '2032-03']), MAYBE_EARLY],
    ['the year of the trip', icvp('YellowFever', '2032'), MAYBE_EARLY],
    ['a month after the trip', card(['37', '2032-04']), EARLY],
    ['a date with a time', card(['37', '2032-03-10T23:30:00-05:00']), 'OK'],
    ['no date', card(['37', null]), MAYBE_EARLY],
    ['a dose that was entered in error', card(['37', '2030-01-01', { status: 'entered-in-error' }]), WRONG],
    ['a dose that was too weak', card(['37', '2030-01-01', { isSubpotent: true }]), UNKNOWN],
    ['two codes that disagree', card([['37', '18'], '2030-01-01']), UNKNOWN],
    ['an unknown code', card(['4242', '2030-01-01']), UNKNOWN],
    [
      'an unknown dose that may count, beside one that does not',
      card(['37', '2032-03-18'], ['999', '2030-01-01']),
      UNKNOWN,
    ],
    ['an unknown dose that is too recent as well', card(['37', '2032-03-18'], ['999', '2032-03-18']), EARLY],
    ['a product that is unknown for polio only', icvp('DiphtheriaTetanusPertuss', '2030-01-01'), WRONG],
    ['rabies', icvp('Rabies', '2030-01-01'), WRONG],
    ['the disease in ICD-11', icvp('', '2030-01-01', { tg: '1D47', vp: 'XM0N24' }), 'OK'],
    ['another disease in ICD-11', icvp('YellowFever', '2030-01-01', { tg: '1A00' }), WRONG],
    ['a disease that is no ICD-11 code', icvp('', '2030-01-01', { tg: '1d47' }), UNKNOWN],
  ],
  polio: [
    ['day 28 is that of the departure', icvp(IPV, '2032-02-20'), 'OK'],
    ['day 28 is that of the arrival', icvp(IPV, '2032-02-21'), EARLY],
    ['twelve months before the departure', card(['010', '2031-03-19']), 'OK'],
    ['a day more', card(['10', '2031-03-18']), LATE],
    ['the month in which it ends', card(['10', '2031-03']), MAYBE_LATE],
    ['a written end on the day', icvp(IPV, '2032-01-01', { vle: '2032-03-19' }), 'OK'],
    ['a written end the day before', icvp(IPV, '2032-01-01', { vle: '2032-03-18' }), LATE],
    ['a written end that prolongs nothing', icvp(IPV, '2030-01-01', { vle: '2039-01-01' }), LATE],
    ['a written end that cannot be read', icvp(IPV, '2032-01-01', { vle: 'soon' }), MAYBE_LATE],
    ['one dose too old, and one too recent', card(['10', '2030-01-01'], ['10', '2032-03-15']), LATE],
    ['a combination that may hold it', icvp('DiphtheriaTetanusPertuss', '2032-01-01'), UNKNOWN],
  ],
  'meningococcal-acwy': [
    ['the tenth day', icvp(ACWY, '2032-03-10'), 'OK'],
    ['the ninth', icvp(ACWY, '2032-03-11'), EARLY],
    ['a conjugate of five years', icvp(ACWY, '2027-03-20'), 'OK'],
    ['and a day more', card(['203', '2027-03-19']), LATE],
    ['any other of three years', card(['108', '2029-03-20']), 'OK'],
    ['and a day more than that', card(['108', '2029-03-19']), LATE],
    ['serogroup A alone', icvp('MeningococcalAConjugate5', '2031-01-01'), WRONG],
    ['unknown serogroups', card(['167', '2031-01-01']), UNKNOWN],
  ],
};

for (const [type, cases] of Object.entries(CASES)) {
  t.test(type, async (t) => {
    for (const [name, text, expected] of cases) {
      for (const mode of [1, 2]) t.equal(verdict([type], text, { mode }), expected, `${name}, in mode ${mode}`);
    }
  });
}

t.test("days are those of the time's own offset, and of the calendar", async (t) => {
  const on = (time) => ({ validFrom: time, validTo: time, validationClock: time });
  const [yellow, leapDay] = [icvp('YellowFever', '2032-03-10'), icvp(IPV, '2032-02-29')];
  t.equal(verdict(['yellow-fever'], yellow, on('2032-03-20T00:10:00+03:00')), 'OK');
  t.equal(verdict(['yellow-fever'], yellow, on('2032-03-19T23:50:00-03:00')), EARLY);
  t.equal(verdict(['polio'], leapDay, on('2033-02-28T12:00:00Z')), 'OK');
  t.equal(verdict(['polio'], leapDay, on('2033-03-01T12:00:00Z')), LATE);
  t.match(verdict(['yellow-fever'], yellow, { validTo: 'soon' }), /^NOK/);
});

t.test('the types of COVID-19, and an empty list, take no other disease', async (t) => {
  const others = [
    icvp('YellowFever', '2030-01-01'),
    icvp('Covid19', '2030-01-01'),
    icvp('', '2030-01-01'),
    card(['37', '2030-01-01']),
  ];
  for (const type of [['v', 'r', 't'], [], null]) for (const text of others) t.equal(verdict(type, text), WRONG);
  t.equal(verdict(['r', 't'], card(['208', '2030-01-01'])), WRONG);
  t.equal(verdict(['v'], card(['4242', '2030-01-01']), { mode: 1 }), UNKNOWN);
  const dcc = issue(state, vaccination({ dt: '2021-01-01' }), { iat: ISSUED, exp: 2 * ISSUED }).text;
  t.equal(verdict(['v'], dcc, { mode: 1 }), 'OK');
  t.equal(verdict(['yellow-fever', 'polio'], dcc, { mode: 1 }), WRONG);
});

t.test('where anything is accepted, no window applies, but a written end does', async (t) => {
  const result = (text) => judge(text, { ...request({ ...TRIP, mode: 1 }), acceptsAnything: true }, snapshot).result;
  const texts = [
    icvp('YellowFever', '2032-03-18'),
    icvp('Rabies', '2001-01-01'),
    icvp(IPV, '2030-01-01', { vle: '2031-01-01' }),
    card(),
  ];
  t.strictSame(texts.map(result), ['OK', 'OK', 'NOK', 'NOK']);
});

t.test('only yellow fever outlives its signer, and nothing outlives exp', async (t) => {
  const withSigner = (dates) => snapshotWith({ signers: [{ ...icvpSigner, ...dates }] });
  const v = [icvpDose({ vp: productOf(IPV), dt: '2032-01-01' }), icvpDose({ dt: '2020-01-01' })];
  const both = (exp) => issueIcvp(centre, icvpPayload({ v }), { 6: ISSUED, 4: exp });
  t.equal(
    verdict(['polio', 'yellow-fever'], both(), {}, withSigner({ notAfter: ISSUED + 1 })),
    'CHK EXPIREDONCLOCK:CHK',
  );
  t.equal(verdict(['polio'], both(), {}, withSigner({ notAfter: ISSUED + 1 })), 'NOK EXPIREDONCLOCK:NOK');
  t.equal(verdict(['yellow-fever'], both(), {}, withSigner({ notBefore: 2 * ISSUED })), 'NOK EXPIREDONCLOCK:NOK');
  t.equal(verdict(['yellow-fever'], both(ISSUED + 1)), 'NOK EXPIRED:NOK EXPIREDONDATE:NOK');
});

t.test("a product id of 2026 needs WHO's table", async (t) => {
  const valueSets = readValueSets(
    conceptMapOf({ idYellow: 'YF', idHexa: 'DTwPHepBIPVHib', idMen: 'MenACYWX', idBcg: 'BCG', idNone: null }),
  );
  const of = (vp) =>
    issueIcvp(centre, icvpPayload({ v: '1.0.0', vx: { vp, dv: '2032-01-01' } }), { 6: ISSUED, 4: undefined });
  const loaded = (type, vp) => verdict([type], of(vp), {}, snapshotWith({ valueSets }));
  t.equal(verdict(['yellow-fever'], of('idYellow')), UNKNOWN);
  t.strictSame(
    [loaded('yellow-fever', 'idYellow'), loaded('polio', 'idHexa'), loaded('meningococcal-acwy', 'idMen')],
    ['OK', 'OK', 'OK'],
  );
  t.strictSame(
    ['idBcg', 'idHexa', 'idNone', 'IDYELLOW'].map((vp) => loaded('yellow-fever', vp)),
    [WRONG, WRONG, UNKNOWN, UNKNOWN],
  );
  t.throws(
    () => readValueSets({ ...conceptMapOf({ a: 'YF' }), id: 'Another' }),
    /only WHO's PreQualProductToVaccineType/,
  );
  t.throws(() => readValueSets(conceptMapOf({ a: null })), /maps no product/);
});

t.test("states' rules run on DCCs only, and a provider's on every format", async (t) => {
  const never = { CertificateType: 'General', Logic: false };
  const rules = [rule(never), rule({ ...never, Identifier: 'IR-DE-0001', Type: 'Invalidation', Country: 'DE' })];
  const own = (Category, Logic) => rule({ Identifier: Category, Category, Engine: 'JSONLOGIC', Logic });
  const ownRules = [
    own('Cards', { '===': [{ var: 'external.format' }, 'shc'] }),
    own('Dated', {
      some: [
        { var: 'external.vaccinations' },
        { '===': [{ cat: [{ var: 'disease' }, { var: 'date' }] }, 'yellow-fever2030-01-01'] },
      ],
    }),
    own('Lasting', {
      after: [{ plusTime: [{ var: 'external.exp' }, 0, 'day'] }, { plusTime: [{ var: 'external.iat' }, 9, 'year'] }],
    }),
  ];
  const trust = snapshotWith({ rules, ownRules, incomplete: [{ data: 'acceptanceRules', country: 'NL' }] });
  const [yellow, covid] = [icvp('YellowFever', '2030-01-01'), card(['208', '2030-01-01'])];
  t.equal(verdict(['yellow-fever'], yellow, { coa: 'NL', category: ['Dated', 'Lasting'] }, trust), 'OK');
  t.equal(verdict(['yellow-fever'], yellow, { category: ['Cards'] }, trust), 'NOK Cards:NOK');
  t.equal(verdict(['v'], covid, { coa: 'NL' }, trust), 'CHK NORULES:CHK');
  t.equal(verdict(['v'], covid, { coa: 'ES', category: ['Cards'] }, trust), 'OK');
  t.equal(verdict(['v'], covid, { mode: 1 }, trust), 'OK');
  t.equal(
    verdict(['v', 'yellow-fever'], card(['208', '2030-01-01'], ['37', '2030-01-01']), { coa: 'NL' }, trust),
    'OK',
  );
});
