// A process remembers what it has just signed and written. That must never outweigh a signature or the store.
import t from 'tap';
import { MemoryStore } from '#shared/store/memory';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { freePort } from '../support/ports.js';
import { begin, call, checkIn, claimsOf, outcome, requestToken, seal, send, submit } from '../support/protocol.js';
import { prepareStack } from '../support/stack.js';
import { movableClock } from '../support/stand-ins.js';

const clock = movableClock();
const stack = await prepareStack(t, { clock });
const { D, V, api, book, statusOf } = stack;
const good = issue(stack.issuer, vaccination()).text;

/** Starts two instances on one store, and gives the second one's address. */
async function startTwo(role) {
  const store = new MemoryStore(1000, clock);
  const replace = () => ({ store });
  await stack.start(role, { replace });
  return (await stack.start(role, { replace, port: await freePort() })).url;
}
const [V2, D2] = await Promise.all([startTwo('service'), startTwo('decorator')]);
const stored = (booking, result) => until(result, async () => (await statusOf(booking)).status === result);

function alterations(token, changes) {
  const [header, payload, signature] = token.split('.');
  const altered = Buffer.from(JSON.stringify({ ...claimsOf(token), ...changes })).toString('base64url');
  return [`${header}.${altered}.${signature}`, `${header}.${payload}.${'A'.repeat(signature.length)}`];
}

t.test('a token that differs from the remembered one is refused', async (t) => {
  const booking = await book();
  for (const token of alterations(booking.qr.token, { exp: 2 ** 31 - 1 })) {
    t.equal(await outcome(requestToken({ ...booking.qr, token })), '401 invalid-token');
  }
  const attempt = await begin(booking);
  for (const token of alterations(attempt.token, { t: 1 })) {
    t.equal(await outcome(send({ ...attempt, token }, seal({ ...attempt, token }, good))), '401 invalid-token');
  }
  t.equal((await submit(attempt, good)).result, 'OK');
});

t.test('each step of a check-in may reach another instance', async (t) => {
  const booking = await book();
  t.equal((await checkIn(booking, 'no certificate', { D: D2, V: V2 })).result, 'NOK');
  await stored(booking, 'NOK');
  t.equal((await checkIn(booking, good)).result, 'OK');
  await stored(booking, 'OK');
});

t.test('what another instance did meanwhile counts', async (t) => {
  const [erased, declined, used] = [await book(), await book(), await book()];
  await api('DELETE', `/bookings/${erased.subject}`, undefined, D2);
  t.equal(await outcome(requestToken(erased.qr)), '410 booking-gone');
  await call(`${D2}/reject`, declined.qr.token);
  t.equal(await outcome(requestToken(declined.qr)), '410 booking-gone');

  const attempt = await begin(used);
  t.equal((await submit(attempt, 'no certificate', { V: V2 })).result, 'NOK');
  t.equal(await outcome(send(attempt, seal(attempt, good), V)), '410 session-gone', 'a token has one verdict');
});

t.test('a remembered token expires', async (t) => {
  const booking = await book();
  const attempt = await begin(booking);
  clock.advance(4000);
  t.equal(await outcome(call(`${D}/status`, booking.qr.token)), '401 invalid-token');
  t.equal(await outcome(send(attempt, seal(attempt, good))), '401 invalid-token');
});
