import { randomUUID } from 'node:crypto';
import t from 'tap';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { begin, call, checkIn, claimsOf, detailOf, outcome, requestToken, submit } from '../support/protocol.js';
import { prepareStack, startStack } from '../support/stack.js';
import { bookingSystem, movableClock, standIn, tokenContent } from '../support/stand-ins.js';

const clock = movableClock();
const system = await bookingSystem(t);
const { D, V, issuer, api, statusOf } = await startStack(t, { clock, decorator: { bookingSystem: system.config } });
const good = issue(issuer, vaccination()).text;

const initialize = (subject) => api('GET', `/initialize/${encodeURIComponent(subject)}`);
async function invite(content = tokenContent(), subject = randomUUID()) {
  system.contents.set(subject, content);
  return { subject, qr: await (await initialize(subject)).json() };
}

t.test('a booking is read once, and its verdict is sent back', async (t) => {
  const content = tokenContent({ birthDate: '1988-03-27T00:00:00+02:00' }, { roa: 'NL-NH', rod: 'bw', extra: 1 });
  const booking = await invite(content, 'PNR 1/ü?#');
  await initialize(booking.subject);
  t.strictSame(
    system.requests.map(({ url }) => url),
    ['/content/PNR%201%2F%C3%BC%3F%23'],
  );
  t.hasStrict((await begin(booking)).claims.vc, {
    fnt: 'LINDQVIST<OEHMAN',
    dob: '1988-03-27',
    roa: 'NH',
    rod: 'BW',
    lang: 'en-en',
  });

  const { confirmation, iat, resultToken: token } = await checkIn(booking, good);
  const { subject } = booking;
  const dccStatus = { issuer: V, iat, sub: subject, results: [], result: 'OK', confirmation };
  t.strictSame(await until('a delivery', () => system.takenFor(subject)[0]), { subject, token, dccStatus });
  for (const { url, headers } of system.requests) {
    t.hasStrict(claimsOf(headers.authorization), { iss: `${D}/identity`, sub: subject, aud: system.url + url });
  }
});

t.test('what the booking system does wrong is named', async (t) => {
  t.equal(await outcome(initialize('unknown')), '404 not-found');
  for (const [field, content] of [
    ['passengers[0].birthDate', tokenContent({ birthDate: '27.03.1988' })],
    ['passengers', { ...tokenContent(), passengers: [] }],
    ['flightInfo.coa or roa', tokenContent({}, { coa: 'Holland' })],
    ['flightInfo.type', tokenContent({}, { type: 5 })],
    ['flightInfo.hash', tokenContent({}, { type: 0 })],
    ['the body', '<html>'],
  ]) {
    system.contents.set('broken', content);
    t.equal(await outcome(initialize('broken')), '400 invalid-booking');
    t.match(await detailOf(initialize('broken')), ` ${field}: `);
  }
});

t.test('verdicts wait for a booking system that is down, and keep their order', async (t) => {
  const booking = await invite();
  system.down = true;
  t.equal(await outcome(initialize('another')), '503 peer-unavailable');
  for (const text of ['no certificate', issue(issuer, vaccination({ dn: 1 })).text, good]) await checkIn(booking, text);
  t.equal((await statusOf(booking)).status, 'OK');
  system.down = false;
  clock.advance(60);
  await until('three deliveries', () => system.takenFor(booking.subject).length >= 3);
  t.strictSame(
    system.takenFor(booking.subject).map(({ dccStatus }) => dccStatus.result),
    ['NOK', 'CHK', 'OK'],
  );
});

t.test('a cancelled booking is read anew, and its old QR code stays dead', async (t) => {
  const old = await invite();
  await call(`${D}/reject`, old.qr.token);
  clock.advance(2);
  const renewed = await invite(tokenContent({ forename: 'Nils' }), old.subject);
  t.equal(await outcome(requestToken(old.qr)), '410 booking-gone');
  await call(`${D}/reject`, old.qr.token);
  t.equal((await begin(renewed)).claims.vc.gnt, 'NILS');
});

t.test('a NOK outlasts a decline and a new reading, but only for the same traveller', async (t) => {
  let booking = await invite();
  await checkIn(booking, 'no certificate');
  for (const [content, expected] of [
    [tokenContent(), 'NOK'],
    [tokenContent({ forename: 'Nils' }), undefined],
  ]) {
    await call(`${D}/reject`, booking.qr.token);
    booking = await invite(content, booking.subject);
    const { status, lastVerdict } = await statusOf(booking);
    t.strictSame([status, lastVerdict?.result], ['waiting', expected]);
  }
});

t.test("a birth date as the EU's booking backend writes it", async (t) => {
  t.equal((await begin(await invite(tokenContent({ birthDate: '03-07-1988' })))).claims.vc.dob, '1988-03-07');
  system.contents.set('day first', tokenContent({ birthDate: '27-03-1988' }));
  t.equal(await outcome(initialize('day first')), '400 invalid-booking');
});

t.test("our first release's service is told the jti in the body", async (t) => {
  const service = await standIn(t, () => [201, { sub: 's', subject: 's' }]);
  const stack = await prepareStack(t, { decorator: { validationServices: [{ name: 'Old', url: service.url }] } });
  await stack.start('decorator');
  const { jti } = claimsOf(await (await requestToken((await stack.book()).qr)).text());
  t.equal(JSON.parse(service.requests.findLast(({ method }) => method === 'PUT').body).jti, jti);
});

t.test("an erased booking's OK does not pass the next traveller with that subject", async (t) => {
  const first = await invite();
  await checkIn(first, good);
  await api('DELETE', `/bookings/${first.subject}`);
  const second = await invite(tokenContent({ forename: 'Nils' }), first.subject);
  const attempt = await begin(second);
  t.strictSame(await statusOf(second), { subject: second.subject, status: 'waiting' });
  t.equal((await submit(attempt, good)).result, 'NOK', 'who is checked anew');
});

t.test('after its hour, a booking that passed still says so, and one that did not starts over', async (t) => {
  const [passed, failed] = [await invite(), await invite()];
  await checkIn(passed, good);
  await checkIn(failed, 'no certificate');
  await Promise.all([statusOf(passed), statusOf(failed)]);
  clock.advance(4000);
  const statusBy = async ({ subject }) => call(`${D}/status`, (await (await initialize(subject)).json()).token);
  t.equal((await (await statusBy(passed)).json()).result, 'OK');
  t.equal((await statusBy(failed)).status, 204);
});

t.test('an attempt that began before a booking was replaced gets no token', async (t) => {
  const now = Date.now();
  const held = { release: undefined };
  const service = await standIn(t, async ({ method }) => {
    if (method === 'PUT' && !held.release) await new Promise((release) => Object.assign(held, { release }));
    return method === 'PUT' ? [201, {}] : [204];
  });
  const decorator = { bookingSystem: system.config, validationServices: [{ name: 'Slow', url: service.url }] };
  const stack = await prepareStack(t, { clock: () => now, decorator });
  await stack.start('decorator');

  system.contents.set('seat-1', tokenContent());
  const requested = requestToken(await (await stack.api('GET', '/initialize/seat-1')).json());
  await until('the call to the service', () => held.release);
  await stack.api('DELETE', '/bookings/seat-1');
  system.contents.set('seat-1', tokenContent({ forename: 'Nils' }));
  await stack.api('GET', '/initialize/seat-1');
  held.release();
  t.equal(await outcome(requested), '410 booking-gone');
});
