import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import decorator from 'dcc-validation/decorator';
import Fastify from 'fastify';
import t from 'tap';
import { issue, vaccination } from '../support/certificates.js';
import { call, checkIn, outcome } from '../support/protocol.js';
import { prepareStack } from '../support/stack.js';
import { party } from '../support/trips.js';

t.test("inside a shop's own app", async (t) => {
  const stack = await prepareStack(t, {
    service: ({ providers }) => ({
      providers: [{ identity: providers[0].identity.replace('/identity', '/dcc/identity') }],
    }),
    decorator: ({ url }) => ({ url: `${url}/dcc`, rateLimitPerMinute: 1000 }),
  });
  await stack.start('service');

  let log = '';
  const shop = Fastify({ logger: { level: 'trace', stream: { write: (line) => (log += line) } } });
  t.teardown(() => shop.close());
  await shop.register(cors, { origin: 'https://shop.example' });
  await shop.register(rateLimit, { max: 1000 });
  await shop.register(decorator, { prefix: '/dcc', config: stack.files.decorator });
  shop.post('/own', async ({ body }) => body);
  await shop.listen(stack.configs.decorator.listen);

  const D = `${stack.D}/dcc`;
  const booking = await stack.book({}, D);
  t.equal((await checkIn(booking, issue(stack.issuer, vaccination()).text)).result, 'OK');
  t.equal((await stack.statusOf(booking, D)).status, 'OK');
  t.equal(await outcome(call(`${D}/status/`, booking.qr.token)), '200');
  t.equal(await outcome(call(`${D}/status`, 'x')), '401 invalid-token');
  t.equal(await outcome(fetch(booking.checkInUrl)), '200');
  t.notMatch(log, booking.subject);

  const trip = await (await stack.api('POST', '/trips', party(1), D)).json();
  await checkIn(trip.checks[0], issue(stack.issuer, vaccination()).text);
  const [page, token] = trip.checkInUrl.split('#');
  t.match(await (await call(`${page}/trip`, token)).json(), { cleared: true });
  t.notMatch(log, trip.id);

  const headers = { origin: 'https://elsewhere.example', 'access-control-request-method': 'POST' };
  const preflight = await fetch(`${D}/token`, { method: 'OPTIONS', headers });
  t.equal(preflight.headers.get('access-control-allow-origin'), '*');

  const own = await fetch(`${stack.D}/own`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"a":1}',
  });
  t.strictSame(
    [await own.json(), own.headers.get('cache-control')],
    [{ a: 1 }, null],
    "the shop's routes are left alone",
  );
});

t.test('in an app that ignores trailing slashes', async (t) => {
  const { files } = await prepareStack(t);
  for (const options of [{ ignoreTrailingSlash: true }, { routerOptions: { ignoreTrailingSlash: true } }]) {
    const shop = Fastify(options).register(decorator, { config: files.decorator });
    t.equal((await shop.inject('/status/')).statusCode, 401);
    await shop.close();
  }
});

t.test('a prefix that the url lacks is warned of', async (t) => {
  const { files } = await prepareStack(t);
  let log = '';
  const shop = Fastify({ logger: { stream: { write: (line) => (log += line) } } });
  t.teardown(() => shop.close());
  await shop.register(decorator, { prefix: '/dcc', config: files.decorator });
  t.match(log, 'url does not end in its prefix /dcc');
});
