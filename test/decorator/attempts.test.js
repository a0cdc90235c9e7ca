import t from 'tap';
import { keysNamed } from '#identity/document';
import { issue, NOW, vaccination } from '../support/certificates.js';
import { freePort } from '../support/ports.js';
import {
  begin,
  call,
  checkIn,
  claimsOf,
  getJson,
  outcome,
  requestToken,
  seal,
  send,
  submit,
} from '../support/protocol.js';
import { startStack } from '../support/stack.js';
import { euService, jwt } from '../support/stand-ins.js';

// The second service behaves as the EU's does, and tells us what it was told. The third is down.
const eu = await euService(t);
const { signer } = eu;
const down = `http://127.0.0.1:${await freePort()}`;
const stack = await startStack(t, {
  decorator: ({ validationServices }) => ({
    validationServices: [...validationServices, { name: 'EU', url: eu.url }, { name: 'Down', url: down }],
  }),
});
const { D, V, book, statusOf } = stack;
const good = issue(stack.issuer, vaccination()).text;

const status = ({ qr }, headers) => call(`${D}/status`, qr.token, { headers });
const reject = ({ qr }) => call(`${D}/reject`, qr.token);
const put = (url, body) => fetch(url, { method: 'PUT', body });
const resultFor = ({ subject }, changes, by = signer) =>
  jwt(by, { sub: subject, exp: NOW + 3600, result: 'OK', results: [], confirmation: 'a.b.c', ...changes });

/** Begins an attempt at the second service, and gives its callback URL. */
async function callbackOf({ qr }) {
  await requestToken(qr, { service: 2 });
  return JSON.parse(eu.requests.findLast(({ method }) => method === 'PUT').body).callback;
}

t.test('the identity document', async (t) => {
  const document = await getJson(`${D}/identity`);
  t.strictSame(
    document.service.map(({ type, serviceEndpoint }) => [type, serviceEndpoint]),
    [
      ...[V, eu.url, down].map((url) => ['ValidationService', url]),
      ['AccessTokenService', `${D}/token`],
      ['CancellationService', `${D}/reject`],
      ['StatusService', `${D}/status`],
      ['ServiceProvider', `${D}/identity`],
    ],
  );
  for (const name of [
    'AccessTokenSign',
    'AccessTokenService',
    'ServiceProvider',
    'CancellationService',
    'StatusService',
    'ValidationService',
  ]) {
    t.equal(keysNamed(document, `${name}Key`).length, 1, name);
  }
  t.equal((await getJson(`${D}/identity/service/ValidationService`)).service.length, 3);
});

t.test('POST /token', async (t) => {
  const booking = await book();
  const response = await requestToken(booking.qr);
  t.match(Object.fromEntries(response.headers), {
    'content-type': /^application\/jwt/,
    'cache-control': 'no-store',
    'x-nonce': /^[\w+/]{22}==$/,
  });
  const token = await response.text();
  t.strictSame(Object.keys(claimsOf(token)).sort(), ['aud', 'exp', 'iat', 'iss', 'jti', 'sub', 't', 'v', 'vc']);

  t.equal(await outcome(requestToken(booking.qr, { service: 9 })), '400 unknown-service');
  t.equal(await outcome(requestToken(booking.qr, { key: { pubKey: 'AAAA' } })), '400 unusable-key');
  t.equal(await outcome(requestToken(booking.qr, { key: {} })), '400 malformed-request');
  t.equal(await outcome(requestToken(booking.qr, { service: 3 })), '503 peer-unavailable');
  for (const wrong of ['x', token, jwt(signer, claimsOf(booking.qr.token))]) {
    t.equal(await outcome(requestToken({ ...booking.qr, token: wrong })), '401 invalid-token');
    for (const route of ['status', 'reject', 'check-in/booking'])
      t.equal(await outcome(call(`${D}/${route}`, wrong)), '401 invalid-token');
  }

  for (let attempt = 2; attempt < 10; attempt++) await begin(booking);
  const tenth = await begin(booking);
  t.equal(await outcome(requestToken(booking.qr)), '429 too-many-attempts', 'refused requests did not count');
  t.equal((await submit(tenth, good)).result, 'OK');
});

t.test('of parallel attempts, the one that the service expects is the one that counts', async (t) => {
  const booking = await book();
  const attempts = await Promise.all([1, 2, 3, 4, 5].map(() => begin(booking)));
  const outcomes = await Promise.all(attempts.map((attempt) => outcome(send(attempt, seal(attempt, good)))));
  t.strictSame(outcomes.sort(), ['200', ...Array(4).fill('410 session-gone')]);
  t.equal((await statusOf(booking)).status, 'OK');
});

t.test('of parallel requests for the last attempt, one gets it and can use it', async (t) => {
  const booking = await book();
  for (let attempt = 1; attempt < 10; attempt++) await begin(booking);
  const tabs = await Promise.allSettled([1, 2, 3].map(() => begin(booking)));
  const granted = tabs.flatMap(({ value }) => value ?? []);
  t.equal(granted.length, 1);
  t.equal((await submit(granted[0], good)).result, 'OK');
});

t.test('a request that fails leaves the status as it was', async (t) => {
  const booking = await book();
  await checkIn(booking, 'no certificate');
  t.equal(await outcome(requestToken(booking.qr, { service: 3 })), '503 peer-unavailable');
  t.equal((await statusOf(booking)).status, 'NOK');
});

t.test('a second try after NOK; OK is final', async (t) => {
  const booking = await book({ label: 'Seat 4', returnUrl: 'https://shop.example/done', language: 'fr' });
  const page = async () => (await call(`${D}/check-in/booking`, booking.qr.token)).json();
  t.equal(await outcome(status(booking)), '204');
  t.hasStrict(await page(), { qr: { subject: 'Seat 4' }, language: 'fr' });
  const { confirmation } = await checkIn(booking, 'no certificate');
  t.strictSame(await (await call(`${D}/status/`, booking.qr.token)).json(), {
    result: 'NOK',
    results: [],
    confirmation,
  });
  t.equal(await (await status(booking, { accept: 'application/jwt' })).text(), (await statusOf(booking)).resultToken);

  const second = await begin(booking);
  t.strictSame(await statusOf(booking), {
    subject: booking.subject,
    status: 'waiting',
    lastVerdict: { result: 'NOK', confirmation },
  });
  await submit(second, good);
  t.equal(await outcome(reject(booking)), '200');
  t.equal(await outcome(requestToken(booking.qr)), '410 booking-gone');
  t.equal((await statusOf(booking)).status, 'OK');
  t.hasStrict(
    await page(),
    { qr: { subject: booking.subject }, returnUrl: 'https://shop.example/done' },
    'the label is erased',
  );
});

t.test('cancelling', async (t) => {
  const booking = await book();
  const attempt = await begin(booking);
  await call(`${D}/reject`, booking.qr.token, { method: 'HEAD' });
  t.equal((await statusOf(booking)).status, 'waiting');
  for (const _ of [1, 2]) t.equal(await outcome(reject(booking)), '200');
  t.equal((await statusOf(booking)).status, 'cancelled');
  t.equal(await outcome(send(attempt, seal(attempt, good))), '410 session-gone');
  for (const request of [
    status(booking),
    requestToken(booking.qr),
    stack.api('GET', `/initialize/${booking.subject}`),
  ]) {
    t.equal(await outcome(request), '410 booking-gone');
  }

  const atEu = await book();
  const callback = await callbackOf(atEu);
  t.equal(await outcome(reject(atEu)), '200', 'at a service that cannot end a session');
  t.equal(await outcome(put(callback, resultFor(atEu, { result: 'NOK' }))), '200');
  t.hasStrict(await statusOf(atEu), { status: 'cancelled', lastVerdict: { result: 'NOK' } }, 'its verdict is not lost');

  const duringOutage = await book();
  const late = await callbackOf(duringOutage);
  eu.status = [500];
  t.equal(await outcome(reject(duringOutage)), '200', 'while the service is down');
  t.equal((await statusOf(duringOutage)).status, 'cancelled');
  await put(late, resultFor(duringOutage));
  t.equal((await statusOf(duringOutage)).status, 'OK', 'an OK that the wallet still got counts');
  eu.status = [204];
});

t.test('cancelling while the certificate is on its way gives wallet and provider the same story', async (t) => {
  for (let round = 0; round < 10; round++) {
    const booking = await book();
    const attempt = await begin(booking);
    const body = await seal(attempt, good);
    const [, sent] = await Promise.all([
      reject(booking),
      new Promise((go) => setTimeout(go, round)).then(() => send(attempt, body)),
    ]);
    t.equal((await statusOf(booking)).status, sent.ok ? 'OK' : 'cancelled');
  }
});

t.test('PUT /callback', async (t) => {
  const [booking, donor] = [await book(), await book()];
  const [late, callback] = [await callbackOf(booking), await callbackOf(booking)];
  const donorCallback = await callbackOf(donor);
  const { resultToken: fromFirstService } = await checkIn(donor, good);
  for (const [what, url, body] of [
    ["another booking's attempt", donorCallback.replace(donor.subject, booking.subject), resultFor(booking)],
    ['no attempt', callback.split('?')[0], resultFor(booking)],
    ['two attempts', `${callback}&attempt=x`, resultFor(booking)],
    ['no token', callback, undefined],
    ['another subject', callback, resultFor(donor)],
    ['another provider', callback, resultFor(booking, { aud: 'https://other.example/identity' })],
    ['another key', callback, resultFor(booking, {}, { ...stack.issuer, kid: signer.kid })],
    ['another service', callback, fromFirstService],
    ['no verdict', callback, resultFor(booking, { result: 'ok' })],
  ]) {
    t.equal(await outcome(put(url, body)), url === callback ? '401 invalid-token' : '401 unknown-attempt', what);
  }
  t.equal((await statusOf(booking)).status, 'waiting');
  const [first, second] = ['NOK', 'CHK'].map((result) => resultFor(booking, { result }));
  t.equal(await outcome(put(late, first)), '200');
  t.hasStrict(await statusOf(booking), { status: 'waiting', lastVerdict: { result: 'NOK' } }, 'an earlier attempt');
  for (const [url, body] of [
    [callback, second],
    [callback, second],
    [late, first],
  ])
    t.equal(await outcome(put(url, body)), '200');
  t.hasStrict(
    await statusOf(booking),
    { status: 'CHK', lastVerdict: { result: 'CHK' } },
    'a repeated verdict counts once',
  );
  t.equal(await outcome(put(`${D}/callback/unknown?attempt=x`, resultFor(booking))), '410 booking-gone');
});

t.test('without a callback the service is asked, and never second-guessed', async (t) => {
  const booking = await book();
  await callbackOf(booking);
  for (const [answer, expected] of [
    [[500], '503 peer-unavailable'],
    [[200, resultFor(booking, {}, stack.issuer)], '503 peer-unavailable'],
    [[410], '204'],
    [[200, resultFor(booking)], '200'],
    [[500], '200'],
  ]) {
    eu.status = answer;
    t.equal(await outcome(status(booking)), expected);
  }
  const { url, headers } = eu.requests.findLast(({ url }) => url.startsWith('/status'));
  t.hasStrict(claimsOf(headers.authorization), { iss: `${D}/identity`, sub: booking.subject, aud: eu.url + url });
  eu.status = [204];
});

t.test('changing the service', async (t) => {
  const booking = await book();
  const first = await begin(booking);
  await callbackOf(booking);
  t.equal(await outcome(send(first, seal(first, good))), '410 session-gone', 'ends the session at the former');
  eu.status = [500];
  t.equal((await checkIn(booking, good)).result, 'OK', 'is possible when the former is down');
  t.equal((await statusOf(booking)).status, 'OK');
});
