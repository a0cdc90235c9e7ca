import { createHash } from 'node:crypto';
import t from 'tap';
import { DAY, issue, TRAVELLER, vaccination } from '../support/certificates.js';
import { begin, call, checkIn, claimsOf, outcome, requestToken, seal, send, submit } from '../support/protocol.js';
import { booking, startStack } from '../support/stack.js';
import { movableClock } from '../support/stand-ins.js';

const clock = movableClock();
const { D, issuer, api, book, statusOf } = await startStack(t, {
  clock,
  decorator: ({ apiKeys }) => ({ apiKeys: [...apiKeys, 'the-second-key'] }),
});
const good = issue(issuer, vaccination()).text;
const conditionsOf = async (changes) => (await begin(await book(changes))).claims.vc;

t.test('every route needs an API key', async (t) => {
  const { subject, qr } = await book();
  for (const key of ['', 'the-second-ke', 'the-second-key2', qr.token]) {
    for (const [method, route] of [
      ['POST', '/bookings'],
      ['GET', `/bookings/${subject}`],
      ['DELETE', `/bookings/${subject}`],
      ['GET', `/initialize/${subject}`],
    ]) {
      t.equal(await outcome(call(D + route, key, { method })), '401 invalid-api-key');
    }
  }
  t.equal(await outcome(call(`${D}/bookings/${subject}`, 'the-second-key')), '200');
});

t.test('a booking becomes a QR code without personal data', async (t) => {
  const { subject, qr, deepLink, checkInUrl, expiresAt } = await book({ label: 'Flight <b>12</b>' });
  t.hasStrict(qr, { protocol: 'DCCVALIDATION', serviceIdentity: `${D}/identity`, subject: 'Flight <b>12</b>' });
  t.equal(Object.values(qr).filter((value) => value && typeof value === 'string').length, 8);
  const { iat, ...claims } = claimsOf(qr.token);
  t.strictSame(claims, { iss: `${D}/identity`, exp: Date.parse(expiresAt) / 1000, sub: subject, aud: D });
  t.ok([3659, 3660].includes(claims.exp - iat), 'iat is set a minute back');
  t.strictSame(JSON.parse(Buffer.from(new URL(deepLink).searchParams.get('initialize'), 'base64')), qr);
  t.equal(checkInUrl, `${D}/check-in#${qr.token}`);
  t.strictSame({ ...(await (await api('GET', `/initialize/${subject}`)).json()), token: qr.token }, qr);
});

t.test('and its conditions', async (t) => {
  const trip = { from: 'de', to: 'nl-nh', departure: '2027-01-29T12:00:00.5+01:00', arrival: '2027-01-29T13:30+01:00' };
  const traveller = {
    familyName: "Dr. O'Brien-Groß",
    givenName: 'Zoë Mária',
    dateOfBirth: '1979-04-14T23:30:00-05:00',
  };
  t.strictSame(
    await conditionsOf({ trip, traveller, accept: ['TP'], categories: ['standard', 'Club'], language: 'DE_at' }),
    {
      lang: 'de-at',
      fnt: 'OBRIEN<GROSS',
      gnt: 'ZOE<MARIA',
      dob: '1979-04-14',
      coa: 'NL',
      cod: 'DE',
      roa: 'NH',
      rod: '',
      validationClock: '2027-01-29T13:30:00+01:00',
      validFrom: '2027-01-29T12:00:00+01:00',
      validTo: '2027-01-29T13:30:00+01:00',
      type: ['tp'],
      category: ['Standard', 'Club'],
    },
  );

  const event = await conditionsOf({
    traveller: { givenName: 'Sukarno' },
    trip: { from: undefined, departure: null, to: 'EL' },
  });
  t.hasStrict(event, { fnt: '', gnt: 'SUKARNO', dob: '', coa: 'GR', cod: 'GR', validFrom: event.validTo, lang: 'en' });
  t.strictSame([event.type, event.category], [['v', 'r', 't'], ['Standard']]);
  for (const [dateOfBirth, dob] of [
    ['1964', '1964'],
    ['1964-08', '1964-08'],
    ['1964-xx-xx', '1964'],
    ['1964-08-00', '1964-08'],
  ]) {
    t.equal((await conditionsOf({ traveller: { ...TRAVELLER, dateOfBirth } })).dob, dob);
  }
});

t.test('the modes', async (t) => {
  const hash = createHash('sha256').update(good).digest('hex');
  const structure = await begin(await book({ mode: 'Structure', hash: hash.toUpperCase(), traveller: undefined }));
  t.hasStrict(structure.claims, { t: 0, vc: { hash, fnt: '' } });
  t.equal((await submit(structure, good)).result, 'OK');
  const { claims } = await begin(await book({ mode: 'cryptographic', hash }));
  t.strictSame([claims.t, 'hash' in claims.vc], [1, false]);
});

t.test('a body as Windows tools send it', async (t) => {
  const json = `\ufeff${JSON.stringify(booking(), null, 2).replaceAll('\n', '\r\n')}`;
  const post = (body) =>
    fetch(`${D}/bookings`, { method: 'POST', headers: { authorization: 'bearer the-second-key' }, body });
  for (const encoding of ['utf8', 'utf16le']) {
    t.equal((await begin(await (await post(Buffer.from(json, encoding))).json())).claims.vc.fnt, 'LINDQVIST<OEHMAN');
  }
  t.equal(
    await outcome(post(Buffer.from(json.slice(1), 'latin1'))),
    '400 malformed-request',
    'a mangled name is not booked',
  );
});

t.test('a bad field is named, and not quoted', async (t) => {
  const born = (dateOfBirth) => ({ traveller: { ...TRAVELLER, dateOfBirth } });
  for (const [field, changes] of [
    ...['04/05/1979', '1979-02-30', '1979-13', '19790414', 1979].map((date) => ['traveller.dateOfBirth', born(date)]),
    ['traveller.familyName', { traveller: { familyName: '王' } }],
    ['traveller.givenName', { traveller: { givenName: 'Lindqvist'.repeat(20) } }],
    ['traveller', { traveller: { familyName: 'LNU', givenName: ' ' } }],
    ['traveller', { traveller: undefined }],
    ['trip.to', { trip: { to: 'Holland' } }],
    ['trip.to', { trip: { to: undefined } }],
    ['trip.from', { trip: { from: 'QQ' } }],
    ['trip.arrival', { trip: { arrival: '2027-01-29T12:00:00' } }],
    ['trip.arrival', { trip: { arrival: '2021-01-29T12:00:00Z' } }],
    ['trip.departure', { trip: { departure: '0001-01-01T00:00:00Z' } }],
    ['accept', { accept: [] }],
    ['accept', { accept: ['x'] }],
    ['categorys', { categorys: ['Club'] }],
    ['language', { language: 'Deutsch!' }],
    ['mode', { mode: 'constructor' }],
    ['hash', { mode: 'structure' }],
    ['returnUrl', { returnUrl: 'javascript:alert(1)' }],
  ]) {
    const { status, detail } = await (await api('POST', '/bookings', booking(changes))).json();
    t.strictSame([status, detail.split(': ')[0]], [400, field]);
    t.notMatch(detail, /1979|王|Lindqvist|Holland/);
  }
});

t.test('erasing', async (t) => {
  const booked = await book();
  const attempt = await begin(booked);
  for (const _ of [1, 2]) t.equal(await outcome(api('DELETE', `/bookings/${booked.subject}`)), '204');
  for (const route of ['bookings', 'initialize'])
    t.equal(await outcome(api('GET', `/${route}/${booked.subject}`)), '404 not-found');
  t.equal(await outcome(requestToken(booked.qr)), '410 booking-gone');
  t.equal(await outcome(send(attempt, seal(attempt, good))), '410 session-gone');
});

t.test('a booking lasts an hour, its verdict a day', async (t) => {
  const [unused, passed] = [await book(), await book()];
  await checkIn(passed, good);
  t.equal((await statusOf(passed)).status, 'OK');
  clock.advance(3601);
  t.equal(await outcome(requestToken(unused.qr)), '410 booking-gone');
  t.equal(await outcome(api('GET', `/bookings/${unused.subject}`)), '404 not-found');
  clock.advance(120);
  t.equal(await outcome(requestToken(unused.qr)), '401 invalid-token');
  t.equal((await statusOf(passed)).status, 'OK');
  clock.advance(DAY - 3600);
  t.equal(await outcome(api('GET', `/bookings/${passed.subject}`)), '404 not-found');
});

t.test('likely slips are accepted with a warning', async (t) => {
  const traveller = (changes) => ({ traveller: { familyName: 'Berg', dateOfBirth: '1990-01-02', ...changes } });
  const past = '2021-07-01T12:00:00Z';
  for (const [fields, changes] of [
    [[], { trip: { from: 'DE-BW', to: 'nl-nh' } }],
    [[], traveller({ familyName: "D'Ângelo-Müller", dateOfBirth: '1990-01-02T00:00:00+01:00' })],
    [[], traveller({ dateOfBirth: '1990-00-00' })],
    [['trip.arrival'], { trip: { departure: past, arrival: past } }],
    [['trip.from', 'trip.to'], { trip: { from: 'DE-WB', to: 'NL-HN' } }],
    [['traveller.familyName', 'traveller.givenName'], traveller({ familyName: 'MÃ¼ller', givenName: 'J?rg' })],
    ...['2190-01-02', '0001-01-01', '1900', '1990-01-01T23:00:00.000Z'].map((dateOfBirth) => [
      ['traveller.dateOfBirth'],
      traveller({ dateOfBirth }),
    ]),
  ]) {
    const { warnings } = await book(changes);
    t.strictSame(
      warnings.map(({ field }) => field),
      fields,
      JSON.stringify(changes),
    );
  }
});
