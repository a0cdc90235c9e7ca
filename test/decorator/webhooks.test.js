import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { Webhook } from 'standardwebhooks';
import t from 'tap';
import { loadDecoratorConfig } from '#decorator/config';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { call, checkIn } from '../support/protocol.js';
import { startRedis } from '../support/redis.js';
import { prepareStack, startStack } from '../support/stack.js';
import { movableClock, standIn } from '../support/stand-ins.js';
import { leg, party } from '../support/trips.js';
import { startProxy } from '../support/upstreams/proxy.js';

/** A shop's endpoint. `tried` has every event that `standardwebhooks` accepts, and `answer` says what it replies. */
async function startReceiver(t, answer = () => [204]) {
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  const receiver = { answer, tried: [] };
  const { url, requests } = await standIn(t, ({ headers, body }) => {
    receiver.tried.push({ id: headers['webhook-id'], body, ...new Webhook(secret).verify(body, headers) });
    return receiver.answer();
  });
  const hears = (holds) => until('an event', () => receiver.tried.find(({ data }) => holds(data)), 30);
  return Object.assign(receiver, { url, requests, hears, config: { url: `${url}/events?shop=1`, secret } });
}

const hang = () => new Promise(() => {});
const json = async (pending) => (await pending).json();
const decide = (stack, { id, checks }, accepted, base) =>
  json(stack.api('PUT', `/trips/${id}/checks/${checks[0].id}/decision`, { accepted, by: 'desk' }, base));

t.test('with one receiver that works and one that is down', async (t) => {
  const [shop, down] = [await startReceiver(t), await startReceiver(t, () => [503])];
  const stack = await startStack(t, { decorator: { webhooks: [down.config, shop.config] } });
  const good = issue(stack.issuer, vaccination()).text;
  const create = (request) => json(stack.api('POST', '/trips', request));

  await t.test("a trip's event is the trip without its link and codes", async (t) => {
    const trip = await create({ ...party(1), reference: 'K9X4', label: 'Family Lindqvist' });
    await call(`${stack.D}/reject`, trip.checks[0].qr.token);
    await shop.hears(({ checks }) => checks[0].status === 'declined');
    await checkIn(trip.checks[0], good);
    const event = await shop.hears(({ cleared }) => cleared);
    const { checkInUrl, checks, ...read } = await json(stack.api('GET', `/trips/${trip.id}`));
    t.strictSame(event.data, { ...read, checks: checks.map(({ qr, deepLink, ...check }) => check) });
    t.match(event, { type: 'trip.updated', timestamp: /^\d{4}-.*Z$/ });
    t.match(shop.requests[0], {
      method: 'POST',
      url: '/events?shop=1',
      headers: { 'content-type': 'application/json' },
    });

    await stack.api('PUT', `/trips/${trip.id}`, { ...party(1), legs: [leg(4)] });
    t.equal(
      (await shop.hears(({ revision }) => revision > read.revision)).data.cleared,
      false,
      'a rebooking is told too',
    );
    t.strictSame(new Set(shop.tried.map(({ type }) => type)), new Set(['trip.updated']));
  });

  await t.test("a booking's event is its status", async (t) => {
    const booking = await stack.book();
    await checkIn(booking, 'no certificate');
    const event = await shop.hears(({ subject }) => subject === booking.subject);
    t.strictSame([event.type, event.data], ['booking.updated', await stack.statusOf(booking)]);
    await call(`${stack.D}/reject`, booking.qr.token);
    t.equal((await shop.hears(({ status }) => status === 'cancelled')).data.lastVerdict.result, 'NOK');
  });

  await t.test('a change during a delivery follows it, and the ones between are skipped', async (t) => {
    const trip = await create(party(1));
    const held = new Promise((resolve) => (shop.release = resolve));
    shop.answer = () => held;
    for (const accepted of [true, false, true, false]) await decide(stack, trip, accepted);
    shop.release([204]);
    await shop.hears(({ id, revision }) => id === trip.id && revision === 5);
    const events = shop.tried.filter(({ data }) => data.id === trip.id);
    t.strictSame([...new Set(events.map(({ data }) => data.revision))], [2, 5]);
    t.not(events[0].id, events.at(-1).id);
  });

  await t.test('a redirect is not followed, and a retry is the same event', async (t) => {
    const elsewhere = await standIn(t, () => [204]);
    shop.answer = () => {
      shop.answer = () => [204];
      return [307, '', { location: elsewhere.url }];
    };
    const { id } = await decide(stack, await create(party(1)), true);
    const tries = () => shop.tried.filter(({ data }) => data.id === id);
    await until('a retry', () => tries().length === 2, 30);
    t.strictSame([tries()[1], elsewhere.requests], [tries()[0], []]);
    t.notMatch(stack.decorator.log, /shop=1|whsec_/);
  });
});

t.test('another instance sends what a killed one was sending', needsRedis, async (t) => {
  const [shop, { url: store }] = await Promise.all([startReceiver(t, hang), startRedis(t)]);
  const stack = await prepareStack(t, { processes: true, decorator: { store, webhooks: [shop.config] } });
  const first = await stack.start('decorator');
  await decide(stack, await json(stack.api('POST', '/trips', party(1))), true);
  await shop.hears(({ cleared }) => cleared);
  await first.kill();
  shop.answer = () => [204];

  // Its clock is ahead, so that the test need not wait for the lease to end.
  const clock = movableClock();
  clock.advance(10);
  const { url, keys } = stack.configs.decorator;
  const decorator = { url, keys: `${stack.files.decorator}/../${keys}`, store, webhooks: [shop.config] };
  await (await prepareStack(t, { clock, decorator })).start('decorator', { port: await freePort() });
  await until('the event again', () => shop.tried.length > 1, 30);
  t.strictSame(shop.tried[1], shop.tried[0]);
});

t.test('events go through the proxy', async (t) => {
  const shop = await startReceiver(t);
  const stack = await prepareStack(t, { decorator: { webhooks: [shop.config] } });
  const proxy = await startProxy(t, [shop]);
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  process.env.HTTP_PROXY = proxy.url;
  t.teardown(() => delete process.env.HTTP_PROXY);
  await stack.start('decorator');
  await decide(stack, await json(stack.api('POST', '/trips', party(1))), true);
  await shop.hears(({ cleared }) => cleared);
  t.ok(proxy.seen.includes(`POST ${shop.config.url}`));

  const { secret, url } = shop.config;
  for (const [changes, message] of [
    [{ webhooks: [{ url, secret: 'whsec_c2hvcnQ=' }] }, /webhooks\[0\].secret: expected whsec_/],
    [{ webhooks: [{ url: 'https://user:password@shop.example', secret }] }, /webhooks\[0\].url: .*without credentials/],
    [{ webhooks: [shop.config, shop.config] }, /webhooks\[1\].url: is listed twice/],
    [{ consent: { German: 'Ja' } }, /consent: expected a text, or texts by language/],
  ]) {
    writeFileSync(stack.files.decorator, JSON.stringify({ ...stack.configs.decorator, ...changes }));
    await t.rejects(loadDecoratorConfig(stack.files.decorator), message);
  }
});
