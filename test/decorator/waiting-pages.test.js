import { once } from 'node:events';
import { get } from 'node:http';
import t from 'tap';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { call, checkIn, outcome } from '../support/protocol.js';
import { startRedis } from '../support/redis.js';
import { startStack } from '../support/stack.js';
import { movableClock } from '../support/stand-ins.js';

const accept = 'text/event-stream';

/** Opens a stream as the page does, and waits for its first event. */
async function wait(t, base, { qr }) {
  const request = get(`${base}/status`, { agent: false, headers: { authorization: `Bearer ${qr.token}`, accept } });
  t.teardown(() => request.destroy());
  const [response] = await once(request, 'response');
  const page = { response, text: '', leave: () => request.destroy() };
  page.results = () => [...page.text.matchAll(/^data: (.*)\n\n/gm)].map(([, json]) => JSON.parse(json)?.result ?? null);
  page.hears = (result) => until(`the verdict ${result}`, () => page.results().includes(result), 20);
  page.ends = () => until('the end of the stream', () => response.complete, 20);
  response.on('error', () => {}).on('data', (text) => (page.text += text));
  await until('a first event', () => page.text);
  return page;
}

const waitingAt = async ({ metrics }) => (await metrics.getSingleMetric('dcc_waiting_pages').get()).values[0].value;

t.test('on the memory store', async (t) => {
  const clock = movableClock();
  const stack = await startStack(t, { clock, decorator: { maxWaitingPages: 300 } });
  const { D, decorator, issuer } = stack;
  const refusal = ({ qr }) => outcome(call(`${D}/status`, qr.token, { headers: { accept } }));
  t.afterEach(() => until('pages that left to be forgotten', async () => (await waitingAt(decorator)) === 0));

  await t.test('a page hears each verdict of its own booking, as GET /status gives it', async (t) => {
    const [booking, other] = [await stack.book(), await stack.book()];
    const [page, bystander] = [await wait(t, D, booking), await wait(t, D, other)];
    t.match(page.response.headers, {
      'content-type': accept,
      'cache-control': 'no-store',
      'access-control-allow-origin': '*',
      'x-accel-buffering': 'no',
    });
    t.equal(decorator.log.match(/"route":"\/status","status":200/g).length, 2, 'a stream is logged when it opens');
    t.equal(await outcome(call(`${D}/status`, booking.qr.token)), '204', 'an ordinary request is not held');
    await checkIn(booking, 'HC1:nonsense');
    await page.hears('NOK');
    await checkIn(booking, issue(issuer, vaccination()).text);
    await page.hears('OK');
    t.strictSame(page.results().filter(Boolean), ['NOK', 'OK']);
    t.ok(page.text.endsWith(`data: ${await (await call(`${D}/status`, booking.qr.token)).text()}\n\n`));
    t.equal(bystander.text, 'data: null\n\n');
    t.strictSame((await wait(t, D, booking)).results(), ['OK'], 'a page that comes later is told at once');
    for (const one of [page, bystander]) one.leave();
    await stack.api('DELETE', `/bookings/${booking.subject}`);
  });

  await t.test('a stream ends with its booking or its token', async (t) => {
    const [declined, expiring] = [await stack.book(), await stack.book()];
    const pages = [await wait(t, D, declined), await wait(t, D, expiring)];
    await call(`${D}/reject`, declined.qr.token);
    await pages[0].ends();
    t.equal(await refusal(declined), '410 booking-gone');
    clock.advance(31);
    await until('a sign of life', () => pages[1].text === 'data: null\n\n:\n\n');
    clock.advance(4000);
    await pages[1].ends();
    t.equal(await refusal(expiring), '401 invalid-token');
  });

  await t.test('waiting pages have caps of their own, and are no overload', async (t) => {
    const pages = [];
    for (let n = 0; n < 6; n++) {
      const booking = await stack.book();
      pages.push(...(await Promise.all(Array.from({ length: 50 }, () => wait(t, D, booking)))));
      t.equal(await refusal(booking), '503 overloaded');
    }
    t.strictSame(new Set(pages.map(({ text }) => text)), new Set(['data: null\n\n']));
    const booking = await stack.book();
    t.equal(await refusal(booking), '503 overloaded');
    t.equal((await checkIn(booking, issue(issuer, vaccination()).text)).result, 'OK');
    for (const page of pages) page.leave();
  });

  await t.test('a server that stops ends its streams itself', async (t) => {
    const page = await wait(t, D, await stack.book());
    await decorator.kill();
    await t.resolves(page.ends());
  });
});

t.test('on Redis, with the verdict at another instance', needsRedis, async (t) => {
  let redis = await startRedis(t, { lines: ['appendonly yes'] });
  const clock = movableClock();
  const stack = await startStack(t, { clock, decorator: { store: redis.url } });
  const second = await stack.start('decorator', { port: await freePort() });
  const { text } = issue(stack.issuer, vaccination());
  const subscribed = () => until('a subscriber', async () => (await redis.client.pubsub('CHANNELS')).length);
  async function waitAtSecond() {
    const booking = await stack.book();
    const page = await wait(t, second.url, booking);
    await subscribed();
    return { booking, page };
  }

  const first = await waitAtSecond();
  await checkIn(first.booking, text);
  await t.resolves(first.page.hears('OK'));

  const restarted = await waitAtSecond();
  await redis.client.shutdown().catch(() => {});
  await redis.kill();
  redis = await redis.restart();
  await until('the first instance', async () => (await fetch(`${stack.D}/health/ready`)).ok);
  await checkIn(restarted.booking, text);
  await t.resolves(restarted.page.hears('OK'), 'a stream outlasts a restart of Redis');

  // Redis disconnects a subscriber that loses its channel, and refuses to publish.
  const cutOff = await waitAtSecond();
  await redis.client.acl('SETUSER', 'default', 'resetchannels');
  await checkIn(cutOff.booking, text);
  await until('a warning', () => second.log.includes('Redis refuses the channel'));
  await redis.client.acl('SETUSER', 'default', 'allchannels');
  await t.resolves(cutOff.page.hears('OK'), 'what was missed is read when the subscription is back');

  const lost = await waitAtSecond();
  await redis.client.acl('SETUSER', 'default', '-publish');
  await checkIn(lost.booking, text);
  await until('the callback', async () => (await stack.statusOf(lost.booking)).status === 'OK');
  clock.advance(31);
  await t.resolves(lost.page.hears('OK'), 'a lost notice only delays the verdict');
});
