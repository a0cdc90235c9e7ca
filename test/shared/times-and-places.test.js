import t from 'tap';
import { parsePlace, toCountry } from '#shared/protocol/countries';
import { parseTime } from '#shared/protocol/time';

t.test('times need an offset and a day that exists', async (t) => {
  const noon = Date.UTC(2027, 0, 29, 12) / 1000;
  for (const text of [
    '2027-01-29T12:00:00Z',
    '2027-01-29T13:00+01:00',
    '2027-01-29 13:00:00.999+0100',
    '2027-01-29t10:00:00-02',
  ]) {
    t.equal(parseTime(text), noon, text);
  }
  for (const text of [
    '2027-01-29T12:00:00',
    '2027-01-29',
    '2027-02-30T12:00:00Z',
    '2027-01-29T24:30:00Z',
    '2027-01-29T12:00:00+99:00',
  ]) {
    t.equal(parseTime(text), undefined, text);
  }
});

t.test('countries and regions', async (t) => {
  t.strictSame(['de', 'EL', 'uk', 'NLD', 'XK', 'ZZ', '276'].map(toCountry), [
    'DE',
    'GR',
    'GB',
    'NL',
    'XK',
    undefined,
    undefined,
  ]);
  t.strictSame(parsePlace(' nl-nh '), { country: 'NL', region: 'NH' });
  t.equal(parsePlace('Holland'), undefined);
});
