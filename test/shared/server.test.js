// What both servers do alike.
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { call, checkIn, detailOf, getJson, outcome, requestToken } from '../support/protocol.js';
import { startRedis } from '../support/redis.js';
import { booking, prepareStack, startStack } from '../support/stack.js';
import { movableClock, standIn } from '../support/stand-ins.js';

const stack = await startStack(t, { service: { metrics: { port: await freePort() } } });
const { V, D } = stack;

function sendRaw(bytes) {
  const socket = connect(new URL(V).port, '127.0.0.1');
  socket.write(bytes);
  return text(socket);
}
// Begun now, as they take ten seconds.
const slowClients = [
  'GET / HTTP/1.1\r\nhost: a\r\n',
  'PUT /nothing HTTP/1.1\r\nhost: a\r\ncontent-type: a/b\r\ncontent-length: 9\r\n\r\n{',
].map(sendRaw);

t.test('whatever is asked, the error is a problem', async (t) => {
  for (const base of [V, D]) {
    t.equal(await outcome(fetch(`${base}/nothing`)), '404 not-found');
    t.equal(await outcome(fetch(`${base}/identity/%zz`)), '400 malformed-request');
    t.equal(await outcome(fetch(`${base}/identity`, { method: 'PATCH', body: 'x' })), '404 not-found');
  }
  t.match(await sendRaw('nonsense\r\n\r\n'), /^HTTP\/1.1 400 .*problem\+json.*malformed-request/s);
});

t.test('browsers may call the routes of wallets, and no others', async (t) => {
  const headers = { origin: 'https://shop.example', 'access-control-request-method': 'POST' };
  for (const url of [`${D}/token`, `${D}/status`, `${D}/reject`, `${D}/identity`, V, `${V}/validate/a`]) {
    t.match(Object.fromEntries((await fetch(url, { method: 'OPTIONS', headers })).headers), {
      'access-control-allow-origin': '*',
      'access-control-allow-headers': /authorization.*x-version/,
    });
  }
  t.match(
    (await fetch(`${D}/token`, { method: 'POST', headers })).headers.get('access-control-expose-headers'),
    'x-nonce',
  );
  for (const url of [`${D}/bookings`, `${V}/status/a`]) {
    t.equal((await fetch(url, { method: 'OPTIONS', headers })).headers.get('access-control-allow-origin'), null);
  }
});

t.test('OpenAPI', async (t) => {
  const [service, decorator] = await Promise.all([V, D].map((base) => getJson(`${base}/openapi.json`)));
  const statuses = ({ responses }) => Object.keys(responses).join(' ');
  t.equal(statuses(service.paths['/validate/{sub}'].post), '200 401 410 422 default');
  t.strictSame(Object.keys(service.paths['/initialize/{sub}']), ['put', 'delete']);
  t.equal(statuses(decorator.paths['/status'].get), '200 204 401 410 default');
  t.strictSame(decorator.paths['/bookings'].post.requestBody.content['application/json'].schema.required, ['trip']);
  t.equal(statuses(decorator.paths['/trips'].post), '201 401 422 default');
  t.match(decorator.paths['/trips'].post.parameters, [{ in: 'header', name: 'idempotency-key' }]);
  t.ok(decorator.paths['/callback/{sub}'].put.requestBody.content['application/jwt']);
  t.strictSame(decorator.servers, [{ url: D }]);
});

t.test('logs and metrics', async (t) => {
  const response = await fetch(`${V}/status/some-subject`);
  await checkIn(await stack.book(), 'no certificate');
  const lines = stack.service.log.trim().split('\n').map(JSON.parse);
  const line = lines.find(({ requestId }) => requestId === response.headers.get('x-request-id'));
  t.hasStrict(line, { method: 'GET', route: '/status/:sub', status: 401, code: 'invalid-token' });

  const metrics = await stack.service.metrics.metrics();
  for (const expected of [
    'dcc_verdicts_total{result="NOK"} 1',
    'dcc_failed_checks_total{identifier="PREFIX"} 1',
    'dcc_request_duration_seconds_count{method="POST",route="/validate/:sub",status="200"} 1',
    /^dcc_source_age_seconds\{source="trust\[0\]"\} \d/m,
    /^dcc_pending_callbacks [01]$/m,
  ]) {
    t.match(metrics, expected);
  }
});

t.test('a certificate near its end is warned of', async (t) => {
  t.notMatch(stack.decorator.log, 'expires soon');
  const clock = movableClock();
  clock.advance(710 * 86_400);
  const { log } = await (await prepareStack(t, { clock })).start('decorator');
  t.match(log, /"certificate":"signing key","daysLeft":(19|20),"msg":"a certificate expires soon"/);
  t.match(log, '"certificate":"tls.pinned[0]"');
});

t.test('a full memory store gives 503, and keeps its bookings', async (t) => {
  const { url } = await stack.start('decorator', { port: await freePort(), maxRecords: 1 });
  const first = await stack.book({}, url);
  t.equal(await outcome(stack.api('POST', '/bookings', booking(), url)), '503 store-full');
  t.equal((await stack.statusOf(first, url)).status, 'waiting');
});

t.test('a peer that never answers gives 503', async (t) => {
  const silent = await standIn(t, () => new Promise(() => {}));
  const { url } = await stack.start('decorator', {
    port: await freePort(),
    validationServices: [{ name: 'Silent', url: silent.url }],
  });
  t.equal(await outcome(requestToken((await stack.book({}, url)).qr, { D: url })), '503 peer-unavailable');
});

t.test('the rate limit believes only the listed proxies', async (t) => {
  const startWith = async (trustProxy) =>
    stack.start('decorator', { port: await freePort(), rateLimitPerMinute: 2, trustProxy });
  async function statusesFor({ url }, addresses) {
    const statuses = [];
    for (const address of addresses)
      statuses.push((await fetch(`${url}/identity`, { headers: { 'x-forwarded-for': address } })).status);
    return statuses;
  }
  const [direct, proxied] = [await startWith([]), await startWith(['127.0.0.0/8'])];
  t.strictSame(await statusesFor(direct, ['192.0.2.1', '192.0.2.2', '192.0.2.3']), [200, 200, 429]);
  t.strictSame(
    await statusesFor(proxied, ['192.0.2.1', '192.0.2.1', '192.0.2.2', '192.0.2.9, 192.0.2.1']),
    [200, 200, 200, 429],
  );

  const refused = await fetch(`${direct.url}/identity`);
  t.match(Object.fromEntries(refused.headers), { 'retry-after': /^\d+$/, 'access-control-allow-origin': '*' });
  t.equal(await outcome(refused), '429 rate-limited');
  t.equal((await fetch(`${direct.url}/identity/service`)).status, 200, 'each document has its own count');
  t.equal((await fetch(`${direct.url}/identity/a`)).status, 404);
  t.equal((await fetch(`${direct.url}/identity/b`)).status, 429, 'a made-up path makes no new count');
  t.ok(await stack.book({}, direct.url), 'the booking API is not limited');
});

t.test('a port in X-Forwarded-For makes no new client, and hides no proxy', async (t) => {
  const more = { port: await freePort(), rateLimitPerMinute: 1, trustProxy: ['127.0.0.1', '198.51.100.0/24'] };
  const { url } = await stack.start('decorator', more);
  for (const [forwardedFor, status] of [
    ['192.0.2.1:1000', 200],
    ['192.0.2.1:1001', 429],
    ['::ffff:192.0.2.1', 429],
    ['[2001:db8::1]:1000', 200],
    ['2001:db8::2', 429],
    ['192.0.2.2:1000, 198.51.100.7:2000', 200],
    ['192.0.2.3:1000, 198.51.100.7:2000', 200],
  ]) {
    const response = await fetch(`${url}/identity`, { headers: { 'x-forwarded-for': forwardedFor } });
    t.equal(response.status, status, forwardedFor);
  }
});

t.test('holders of valid tokens behind one address are limited each by their own booking', async (t) => {
  const { url } = await stack.start('decorator', { port: await freePort(), rateLimitPerMinute: 2 });
  async function threePolls(token) {
    const statuses = [];
    for (let poll = 0; poll < 3; poll++) statuses.push((await call(`${url}/status`, token)).status);
    return statuses;
  }
  const [first, second] = [(await stack.book({}, url)).qr.token, (await stack.book({}, url)).qr.token];
  t.strictSame(await threePolls(first), [204, 204, 429]);
  t.strictSame(await threePolls(`${second.slice(0, -8)}AAAAAAAA`), [401, 401, 429], 'a wrong token counts by address');
  t.equal((await fetch(`${url}/identity`)).status, 200);
  t.strictSame(await threePolls(second), [204, 204, 429], 'neither has locked the next traveller out');
});

t.test('an unknown key is named to its sender, and not in the log', async (t) => {
  t.match(await detailOf(stack.api('POST', '/bookings', booking({ 'Ingrid Example': 1 }))), 'Ingrid Example');
  await until('its log line', () => stack.decorator.log.includes('a key is unknown'));
  t.notMatch(stack.decorator.log, 'Ingrid');
});

t.test("a peer's refusal is a warning with its reason", async (t) => {
  const port = await freePort();
  const stranger = await stack.start('decorator', { port, url: `http://127.0.0.1:${port}` });
  t.equal(await outcome(requestToken((await stack.book({}, stranger.url)).qr)), '503 peer-refused');
  await until('its log line', () => stranger.log.includes('peer-refused'));
  t.match(stranger.log, /"level":40.*"peer-refused".*no registered provider/);
});

t.test("a variable's name is refused as a secret, and a short key is warned of", async (t) => {
  const start = async (changes) => stack.start('decorator', { port: await freePort(), ...changes });
  for (const key of ['$API_KEY', '$api_key', '%API_KEY%', '$(API_KEY)', '{{API_KEY}}']) {
    await t.rejects(start({ apiKeys: [key] }), /apiKeys\[0\]: is the name of a variable/);
  }
  await t.rejects(start({ store: 'redis://:$PASSWORD@127.0.0.1:1' }), /store: .* is the name of a variable/);
  t.match((await start({ apiKeys: ['$7fK2x'] })).log, /"level":40.*apiKeys\[0\]: is shorter/);
  t.notMatch(stack.decorator.log, 'is shorter');
});

t.test('instances share the rate limit', needsRedis, async (t) => {
  const shared = { store: (await startRedis(t)).url, rateLimitPerMinute: 3 };
  const [a, b] = [
    await stack.start('service', { port: await freePort(), ...shared }),
    await stack.start('service', { port: await freePort(), ...shared }),
  ];
  const statuses = [];
  for (const { url } of [a, b, a, b]) statuses.push((await fetch(url)).status);
  t.strictSame(statuses, [200, 200, 200, 429]);
});

t.test('slow clients are sent away', async (t) => {
  for (const answer of await Promise.all(slowClients)) t.match(answer, /HTTP\/1.1 408 .*request-timeout/s);
});
