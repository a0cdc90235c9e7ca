import { once } from 'node:events';
import { get } from 'node:http';
import { createClient } from 'dcc-validation/client';
import t from 'tap';
import { Trips } from '#decorator/trips/trips';
import { MemoryStore } from '#shared/store/memory';
import { DAY, date, iso, issue, NOW, TRAVELLER, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { begin, call, checkIn, claimsOf, outcome, requestToken, seal, send, submit } from '../support/protocol.js';
import { startCluster } from '../support/redis.js';
import { startStack } from '../support/stack.js';
import { bookingSystem, jwt, movableClock } from '../support/stand-ins.js';
import { leg, party } from '../support/trips.js';

const clock = movableClock();
const system = await bookingSystem(t);
const consent = { de: 'Bitte zustimmen', en: 'Please agree' };
const stack = await startStack(t, {
  clock,
  decorator: { consent, rateLimitPerMinute: 5000, bookingSystem: system.config },
});
const { D } = stack;
const clientOf = ({ configs }, url) => createClient({ url, apiKey: configs.decorator.apiKeys[0] });
const { trips } = clientOf(stack, D);

const [good, firstDose] = [vaccination(), vaccination({ dn: 1 })].map((payload) => issue(stack.issuer, payload).text);
const partner = { familyName: 'Berg', givenName: 'Nils', dateOfBirth: '1985-01-31' };
const infant = { familyName: 'Berg', givenName: 'Tove', dateOfBirth: date(NOW - 100 * DAY) };
const requires = [{ accept: ['v'], fromAgeMonths: 144 }];
const alone = party(1);

const statuses = ({ checks }) => checks.map(({ status }) => status).join(' ');
const statusesOf = async ({ id }) => statuses(await trips.get(id));
const tokenOf = ({ checkInUrl }) => new URL(checkInUrl).hash.slice(1);
const partyOf = async (trip) => (await call(`${D}/check-in/trip`, tokenOf(trip))).json();
const decline = ({ qr }) => outcome(call(`${D}/reject`, qr.token));
const delayed = (minutes) => ({ ...alone, legs: [leg(1 + minutes / 1440)] });

t.test('a family checks in, and each name is erased once it is not needed', async (t) => {
  const legs = [leg(1, { id: 'out', requires }), leg(2, { requires: [] }), leg(3, { to: 'nl-nh', requires })];
  const request = { travellers: [TRAVELLER, partner, infant], legs, language: 'de-AT', label: 'Holiday' };
  const trip = await trips.create({ ...request, reference: 'K9X4', returnUrl: 'https://shop.example/done' });
  t.equal(statuses(trip), 'waiting waiting waiting waiting not-required not-required');
  t.match(trip, { reference: 'K9X4', revision: 1, cleared: false, expiresAt: iso(NOW + 3 * DAY + 5 * 3600) });
  t.match(trip.checks[1], { traveller: '1', leg: '3', qr: { consent: consent.de, subject: 'Holiday' } });
  t.equal(trip.checks[4].qr, undefined);

  const page = await partyOf(trip);
  t.strictSame(
    page.travellers.map(({ name }) => name),
    ['Maja Elin Lindqvist-Öhman', 'Nils Berg', 'T. B.'],
  );
  t.match(page, {
    consents: consent,
    returnUrl: 'https://shop.example/done',
    legs: [{ to: 'NL' }, {}, { to: 'NL-NH' }],
  });
  t.strictSame((await begin(page.checks[1])).claims.vc, page.checks[1].conditions);

  const { confirmation } = await checkIn(trip.checks[0], good);
  await checkIn(trip.checks[1], good);
  await checkIn(trip.checks[2], good);
  const read = await trips.get(trip.id);
  t.equal(statuses(read), 'OK OK NOK waiting not-required not-required', "one's certificate clears no other");
  t.match([read.cleared, claimsOf(read.checks[0].confirmation).jti], [false, claimsOf(confirmation).jti]);
  const later = await partyOf(trip);
  t.strictSame([later.travellers[0].name, later.checks[0].conditions], ['M. L.', undefined]);
  t.notMatch(JSON.stringify(later), /Maja|LINDQVIST|1988/);
  t.equal(await outcome(requestToken(trip.checks[0].qr)), '410 booking-gone');
  t.strictSame(system.requests, [], 'the booking system does not hear of trips');
});

t.test('an age counts on the local day of arrival', async (t) => {
  const day = date(NOW + 5 * DAY);
  const statusOf = async (dateOfBirth, fromAgeMonths, arrival = `${day}T00:10:00+09:00`) =>
    statuses(
      await trips.create({
        travellers: [{ ...infant, dateOfBirth }],
        legs: [{ to: 'NL', arrival, requires: [{ fromAgeMonths }] }],
      }),
    );
  const born = (days) => date(NOW + days * DAY).replace(/^\d+/, (year) => year - 12);
  t.equal(await statusOf(born(5), 144), 'waiting');
  t.equal(await statusOf(born(6), 144), 'not-required');
  t.equal(await statusOf(born(6), 144, `${day}T23:50:00-09:00`), 'not-required');
  for (const partial of [infant.dateOfBirth.slice(0, 7), null]) t.equal(await statusOf(partial, 144), 'waiting');
  t.equal(await statusOf(infant.dateOfBirth, undefined), 'waiting');
});

t.test('a decline leaves the code working, a refusal stands, and there are ten attempts', async (t) => {
  const trip = await trips.create(alone);
  const [check] = trip.checks;
  const seen = [];
  for (const step of [decline, begin, () => checkIn(check, firstDose), begin, decline, () => checkIn(check, 'x')]) {
    await step(check);
    seen.push(await statusesOf(trip));
  }
  t.equal(seen.join(' '), 'declined waiting CHK CHK CHK NOK');
  for (let attempt = 5; attempt <= 10; attempt++) await begin(check);
  t.equal(await outcome(stack.api('DELETE', `/bookings/${check.id}`)), '204');
  t.equal(await outcome(requestToken(check.qr)), '429 too-many-attempts');
});

t.test("staff's decision overrides the status, and leaves it as it is", async (t) => {
  const trip = await trips.create(party(2));
  const [first, second] = trip.checks;
  await Promise.all([checkIn(first, firstDose), checkIn(second, good)]);
  const accepted = await trips.decide(trip.id, first.id, { accepted: true, by: 'desk 4' });
  t.match(accepted, { cleared: true, checks: [{ status: 'CHK', decision: { by: 'desk 4', at: /Z$/ } }] });
  t.equal((await trips.decide(trip.id, first.id, { accepted: true, by: 'desk 4' })).revision, accepted.revision);
  const refused = await trips.decide(trip.id, second.id, { accepted: false, by: 'gate' });
  t.match(refused, { cleared: false, checks: [{}, { status: 'OK', cleared: false }] });
  t.equal((await trips.withdrawDecision(trip.id, second.id)).cleared, true);
  await t.rejects(trips.decide(trip.id, 'other', { accepted: true, by: 'gate' }), { code: 'not-found' });
  await t.rejects(trips.decide(trip.id, first.id, { accepted: true, by: 'gate', note: 'ill' }), { detail: /^note/ });
});

t.test('a rebooking keeps a verdict only for the same person and conditions', async (t) => {
  const cases = [
    ['OK', { ...alone, language: 'fr', label: 'New', reference: 'R2' }],
    [
      'OK',
      {
        travellers: [{ ...TRAVELLER, id: 'P', familyName: 'LINDQVIST OEHMAN' }],
        legs: [leg(1, { id: 'L', requires: [{ accept: ['t', 'v', 'r'] }] })],
      },
    ],
    ['waiting OK', { ...alone, travellers: [partner, TRAVELLER] }],
    ['OK waiting', party(2)],
    ['OK', delayed(180)],
    ['waiting', delayed(-181)],
    ['waiting', { ...alone, travellers: [{ ...TRAVELLER, dateOfBirth: '1988-03-28' }] }],
    ['waiting', { ...alone, legs: [leg(1, { to: 'NL-NH' })] }],
    ['waiting', { ...alone, legs: [leg(1, { from: 'BR' })] }],
    ['waiting', { ...alone, legs: [leg(1, { departure: iso(NOW) })] }],
    ['waiting', { ...alone, legs: [leg(1, { requires: [{ accept: ['t'] }] })] }],
    ['waiting', { ...alone, categories: ['Concert'] }],
    ['waiting', { ...alone, mode: 'cryptographic' }],
    ['not-required', { ...alone, legs: [leg(1, { requires: [{ fromAgeMonths: 1200 }] })] }],
  ];
  for (const [index, [expected, request]] of cases.entries()) {
    const trip = await trips.create(alone);
    await checkIn(trip.checks[0], good);
    const rebooked = await trips.update(trip.id, request);
    const isKept = rebooked.checks.some(({ id }) => id === trip.checks[0].id);
    t.strictSame(
      [statuses(rebooked), isKept, rebooked.checkInUrl],
      [expected, expected.includes('OK'), trip.checkInUrl],
      `case ${index}`,
    );
  }
});

t.test('delays do not add up, and an attempt from before a rebooking clears nothing', async (t) => {
  const trip = await trips.create(alone);
  await trips.decide(trip.id, trip.checks[0].id, { accepted: true, by: 'desk' });
  const kept = await trips.update(trip.id, delayed(120));
  t.strictSame([kept.cleared, (await trips.update(trip.id, delayed(120))).revision], [true, kept.revision]);
  const attempt = await begin(trip.checks[0]);
  t.equal(attempt.claims.vc.validTo, alone.legs[0].arrival);
  t.equal((await trips.update(trip.id, delayed(240))).cleared, false);
  t.match(await outcome(send(attempt, seal(attempt, good))), /^410/);
  t.equal(await outcome(requestToken(trip.checks[0].qr)), '410 booking-gone');
  t.equal(await decline(trip.checks[0]), '200');
  t.equal(await statusesOf(trip), 'waiting');
});

t.test('bad input gets 400 with the path of its field', async (t) => {
  const withLeg = (changes) => ({ legs: [leg(1), leg(2, changes)] });
  const withTraveller = (changes) => ({ travellers: [TRAVELLER, { ...partner, ...changes }] });
  for (const [field, changes] of [
    ['legs[0].arrival', { legs: [leg(-1)] }],
    ['legs[0].arrival', { legs: [leg(61)] }],
    ['legs[1].arrival', withLeg({ arrival: '2030-01-01T10:00' })],
    ['legs[1].to', withLeg({ to: 'NL-HN' })],
    ['legs[1].from', withLeg({ from: 'Atlantis' })],
    ['legs[1].id', withLeg({ id: '1' })],
    ['legs[1].require', withLeg({ require: [] })],
    ['legs[1].requires', withLeg({ requires: [{}, {}, {}, {}] })],
    ['legs[1].requires[1].accept', withLeg({ requires: [{}, { accept: [] }] })],
    ['legs[1].requires[0].fromAgeMonths', withLeg({ requires: [{ fromAgeMonths: -1 }] })],
    ['legs', party(1, 9)],
    ['travellers', party(17, 6)],
    ['travellers', party(21)],
    ['travellers[1]', withTraveller({ familyName: '', givenName: null })],
    ['travellers[1].givenName', withTraveller({ givenName: 'JÃ¶rg' })],
    ['travellers[1].familyName', withTraveller({ familyName: '山田' })],
    ['travellers[1].dateOfBirth', withTraveller({ dateOfBirth: '1985-02-30' })],
    ['travellers[1].dateOfBirth', withTraveller({ dateOfBirth: date(NOW + 9 * DAY) })],
    ['mode', { mode: ' Structure' }],
    ['returnUrl', { returnUrl: 'javascript:0' }],
  ]) {
    const { status, detail } = await trips.create({ ...alone, ...changes }).catch((error) => error);
    t.strictSame([status, detail?.split(':')[0]], [400, field]);
  }
});

t.test('a trip is reached only by its own routes and secrets, and can be erased', async (t) => {
  const [trip, other] = [await trips.create(alone), await trips.create(alone)];
  const [check] = trip.checks;
  const attempt = await begin(check);
  for (const token of [check.qr.token, tokenOf(trip)]) {
    t.equal(await outcome(call(`${D}/trips/${trip.id}`, token)), '401 invalid-api-key');
  }
  for (const token of [check.qr.token, tokenOf(other).replace(other.id, trip.id)]) {
    t.equal(await outcome(call(`${D}/check-in/trip`, token)), '401 invalid-token');
  }
  for (const path of [`/bookings/${check.id}`, `/initialize/${check.id}`, `/bookings/trip:${trip.id}`]) {
    t.equal(await outcome(stack.api('GET', path)), '404 not-found');
  }
  await trips.delete(trip.id);
  await trips.delete(trip.id);
  await t.rejects(trips.get(trip.id), { status: 404 });
  await t.rejects(trips.update(trip.id, alone), { status: 404 });
  t.equal(await outcome(call(`${D}/check-in/trip`, tokenOf(trip))), '410 booking-gone');
  t.match(await outcome(send(attempt, seal(attempt, good))), /^410/);
});

t.test('in a Redis Cluster, with two instances', needsRedis, async (t) => {
  const { config: store, nodes } = await startCluster(t);
  const onRedis = await startStack(t, { decorator: { store } });
  const second = await onRedis.start('decorator', { port: await freePort() });
  const [here, there] = [onRedis.D, second.url].map((url) => clientOf(onRedis, url).trips);
  const request = { ...party(6, 4), label: 'Choir', reference: 'Z81 Q' };
  const made = await Promise.all([here, there, here].map((one) => one.create(request, { idempotencyKey: 'once' })));
  t.equal(new Set(made.map(({ checkInUrl, checks }) => checkInUrl + checks[0].id)).size, 1);
  const reordered = Object.fromEntries(Object.entries(request).reverse());
  const trip = await there.create(reordered, { idempotencyKey: 'once' });
  t.equal(trip.id, made[0].id);
  await t.rejects(there.create(alone, { idempotencyKey: 'once' }), { status: 422, code: 'idempotency-key-reused' });

  const stored = async (pattern) => {
    const values = nodes.map(async ({ client }) =>
      Promise.all((await client.keys(pattern)).map((key) => client.get(key))),
    );
    return (await Promise.all(values)).flat();
  };
  t.notMatch(
    (await stored('*:trip:*')).join(),
    new RegExp(`Lindqvist|1988-03|Choir|Z81 Q|"NL"|${tokenOf(trip).slice(-22)}`, 'i'),
  );
  t.equal((await stored('*:personal:*')).length, 1);

  const headers = { authorization: `Bearer ${tokenOf(trip)}`, accept: 'text/event-stream' };
  const page = get(`${second.url}/check-in/trip/status`, { agent: false, headers });
  t.teardown(() => page.destroy());
  let events = '';
  (await once(page, 'response'))[0].on('error', () => {}).on('data', (text) => (events += text));

  const { text } = issue(onRedis.issuer, vaccination());
  const attempts = await Promise.all(trip.checks.map((check, at) => begin(check, at % 2 ? { D: second.url } : {})));
  await Promise.all(attempts.flatMap((attempt, at) => [submit(attempt, text), at % 6 || there.get(trip.id)]));
  await until('the page to hear', () => /"cleared":true,"checks"/.test(events), 20);
  t.equal(new Set((await there.get(trip.id)).checks.map(({ confirmation }) => confirmation)).size, 24);
  t.strictSame(await stored('*:personal:*'), []);
  await there.delete(trip.id);
  t.strictSame(await stored('*:entry:*'), []);
});

t.test('statuses that come together share one write, and an older one replaces no newer', async (t) => {
  const dependencies = { store: new MemoryStore(10, Date.now), clock: Date.now };
  t.teardown(() => dependencies.store.close());
  const vault = { lock: (_, value) => JSON.stringify(value), unlock: (_, text) => JSON.parse(text) };
  const stored = new Trips(vault, { enqueueEvent() {}, deliver() {} }, dependencies);
  const verdict = (result, confirmation) => {
    const resultToken = jwt(stack.issuer, { confirmation });
    return { state: result === 'OK' ? 'accepted' : 'refused', lastVerdict: { result, resultToken } };
  };
  const [ok, older, newer] = [verdict('OK', 'a'), verdict('NOK', 'b'), verdict('CHK', 'c')];
  const checks = ['1', '2', '3', '4'].map((id) => ({ id, traveller: id, status: 'waiting' }));
  Object.assign(checks[2], { status: 'NOK', confirmation: 'b' });
  const personal = stored.lockPersonal('T', checks, { people: checks.map(({ id }) => ({ id })) });
  const keepUntil = Date.now() + 60_000;
  await stored.add({ id: 'T', revision: 1, checks, personal, personalUntil: keepUntil, keepUntil });

  const reports = [
    ['1', ok],
    ['1', older],
    ['2', older],
    ['3', newer],
    ['3', older],
    ['rebooked away', ok],
  ];
  await Promise.all(reports.map(([id, reached]) => stored.takeStatus('T', id, reached, async () => newer)));
  const trip = await stored.read('T');
  t.strictSame([statuses(trip), trip.revision], ['OK CHK CHK waiting', 2]);
  t.strictSame(stored.personalOf(trip).people, [{ id: '2' }, { id: '3' }, { id: '4' }]);
});

t.test('a verdict that did not reach the trip is not lost', async (t) => {
  let failures = 0;
  const replace = ({ store }) => {
    const swap = store.swap.bind(store);
    store.swap = (key, expected, next) => {
      if (key.startsWith('trip:') && expected && failures++ === 0) throw new Error('the instance dies here');
      return swap(key, expected, next);
    };
    return {};
  };
  await stack.decorator.kill();
  await stack.start('decorator', { replace });
  const trip = await trips.create(alone);
  await checkIn(trip.checks[0], good);
  await until('the repeated callback', () => failures > 1, 20);
  t.equal(await statusesOf(trip), 'OK');
});

t.test('a trip outlasts its first leg, and its verdicts outlast the link', async (t) => {
  const trip = await trips.create({ ...alone, legs: [leg(0), leg(0.1)] });
  await checkIn(trip.checks[0], good);
  clock.advance(4 * 3600);
  const rebooked = await trips.update(trip.id, { ...alone, legs: [leg(0), leg(3)] });
  t.equal(statuses(rebooked), 'OK waiting');
  await t.rejects(trips.update(trip.id, { ...party(2), legs: [leg(0), leg(3)] }), { detail: /^legs\[0\].arrival/ });

  clock.advance(3 * DAY);
  t.match(await (await call(`${D}/status`, rebooked.checks[0].qr.token)).json(), { result: 'OK' });
  t.equal((await partyOf(trip)).checks[1].conditions.gnt, 'MAJA<ELIN');
  clock.advance(2 * 3600);
  t.equal(await outcome(call(`${D}/check-in/trip`, tokenOf(trip))), '410 booking-gone');
  t.equal(await statusesOf(trip), 'OK waiting');
  clock.advance(DAY);
  await t.rejects(trips.get(trip.id), { status: 404 });
});
