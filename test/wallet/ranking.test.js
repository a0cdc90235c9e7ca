// Which certificate the wallet offers first.
import { createHash } from 'node:crypto';
import t from 'tap';
import { offer } from '#wallet/certificates';
import { DAY, date, iso, issue, NOW, recovery, testResult, vaccination } from '../support/certificates.js';
import { issuer } from './holder.js';
import { CONDITIONS } from './stand-ins.js';

const HOUR = 3600;
const TRIP = { ...CONDITIONS, validFrom: iso(NOW - HOUR) };
const text = (payload, claims) => issue(issuer, payload, { iat: NOW - 60, ...claims }).text;
const dose = (daysAgo, entry, claims, payload) =>
  text(vaccination({ dt: date(NOW - daysAgo * DAY), ...entry }, payload), claims);
const test = (hoursAgo, entry, claims) => text(testResult({ sc: iso(NOW - hoursAgo * HOUR), ...entry }), claims);
const recovered = (daysAgo, entry) => text(recovery({ fr: date(NOW - daysAgo * DAY), ...entry }));
const named = (gnt) => ({ nam: { fnt: CONDITIONS.fnt, gnt } });

const [vaccinated, firstDose] = [dose(200), dose(5, { dn: 1 })];
const expired = { iat: NOW - 9 * DAY, exp: NOW - DAY };

/** The better one, then the worse. Unless the case is about age, the worse one is the newer. */
const PAIRS = {
  'an expired one': [vaccinated, dose(30, {}, expired)],
  'one that is issued after the trip': [vaccinated, dose(30, {}, { iat: NOW + DAY })],
  'a dose after the trip': [vaccinated, dose(-3, { dn: 3 })],
  'a sample taken after the departure': [test(5), test(0.5)],
  'a recovery that starts after the trip': [vaccinated, recovered(20, { df: date(NOW + 8 * DAY) })],
  'a recovery that has ended': [vaccinated, recovered(50, { du: date(NOW - 2 * DAY) })],
  'a recovery before day 11': [vaccinated, recovered(3, { df: date(NOW - 3 * DAY) })],
  'a recovery after day 180': [vaccinated, recovered(190)],
  'a positive test': [firstDose, test(2, { tr: '260373001' })],
  'a test without a clear result': [vaccinated, test(2, { tr: '1' })],
  'a test of last week': [dose(300), test(7 * 24)],
  'an antigen test of two days ago': [vaccinated, test(40, { tt: 'LP217198-3', ma: '1232' })],
  'dose 1 of 2': [recovered(50), firstDose],
  'dose 1 of 2, against a course completed since': [dose(6), firstDose],
  'a course completed five days ago': [recovered(50), dose(5)],
  'a course completed 300 days ago': [dose(310, { dn: 2, sd: 1 }), dose(300)],
  'another disease': [vaccinated, dose(30, { tg: '6142004' })],
  'an empty mandatory member': [vaccinated, dose(30, { is: '' })],
  'a name that must be checked by hand': [vaccinated, dose(30, {}, {}, named('MAJA<ELINOR'))],
  "a twin's, even against an expired one": [dose(200, {}, expired), dose(30, {}, {}, named('SAGA'))],
  'an expired one, against one that a state might take': [firstDose, dose(2, { dn: 3 }, expired)],
  'the earlier of two samples, though issued later': [test(3, {}, { iat: NOW - HOUR }), test(3.1)],
  'the first issue of the same dose': [dose(60), dose(60, {}, { iat: NOW - 50 * DAY })],
};

for (const [name, pair] of Object.entries(PAIRS)) {
  t.test(`second comes ${name}`, async (t) => {
    for (const texts of [pair, pair.toReversed()]) {
      t.strictSame(
        offer(texts, 2, TRIP).map((offered) => pair.indexOf(offered.text)),
        [0, 1],
      );
    }
  });
}

t.test('the times are those of the trip, not of the device', async (t) => {
  const [soonOver, later] = [dose(30, {}, { exp: NOW + DAY }), iso(NOW + 2 * DAY)];
  t.equal(offer([vaccinated, soonOver], 2, TRIP)[0].text, soonOver);
  t.equal(offer([soonOver, vaccinated], 2, { ...TRIP, validTo: later })[0].text, vaccinated);
  t.equal(offer([soonOver, vaccinated], 2, { ...TRIP, validationClock: later })[0].text, vaccinated);
});

t.test('in the mode structure, the one with the hash comes first', async (t) => {
  const hash = createHash('sha256').update(firstDose).digest('hex').toUpperCase();
  t.has(offer([vaccinated, firstDose], 0, { ...TRIP, hash }), [{ text: firstDose }, { text: vaccinated }]);
});

t.test('an offer holds the text, a summary with the date as written, and warnings', async (t) => {
  const late = test(0, { sc: '2021-07-01T00:30:00+02:00' }, expired);
  const summary = { name: 'Maja Elin Lindqvist-Öhman', dateOfBirth: '1988-03-27', type: 't', date: '2021-07-01' };
  const { name, dateOfBirth, type, date } = summary;
  const description = { format: 'dcc', name, dateOfBirth, proofs: [{ type, date }], expiresAt: iso(expired.exp) };
  t.strictSame(offer(['HC1:BROKEN', late], 2, TRIP), [
    { text: late, description, summary, warnings: [] },
    { text: 'HC1:BROKEN', warnings: ['UNREADABLE'] },
  ]);
});
