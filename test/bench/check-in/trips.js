// The CPU time of a check in a trip, beside that of a single booking.
import assert from 'node:assert/strict';
import { randomBytes, randomUUID } from 'node:crypto';
import { until } from '../../support/command.js';
import { startRedis } from '../../support/redis.js';
import { standIn } from '../../support/stand-ins.js';
import { party } from '../../support/trips.js';
import { median, printTable, repeat, whole, withTeardown } from './figures.js';
import { lightFetch, startMeasured } from './setup.js';

const [WARM_UP_ROUNDS, ROUNDS, CHECKS, AT_ONCE] = [3, 6, 200, 16];
const CASES = { 'Single booking': undefined, 'Trip of 8 checks': party(4, 2), 'Trip of 100 checks': party(20, 5) };

/** Each trip is made when its first check is due, so a trip's checks run at the same time. Gives the trips. */
async function checkInAll({ checkIn, stack: { D, configs } }, trip) {
  if (!trip) return repeat(CHECKS, AT_ONCE, (number) => checkIn(number)).then(() => []);
  const [size, body, made] = [trip.travellers.length * trip.legs.length, JSON.stringify(trip), []];
  async function create() {
    const headers = { authorization: `Bearer ${configs.decorator.apiKeys[0]}`, 'idempotency-key': randomUUID() };
    const response = await lightFetch(`${D}/trips`, { method: 'POST', headers, body });
    assert.equal(response.status, 201);
    return response.json();
  }
  await repeat(CHECKS, AT_ONCE, async (number) => {
    if (number % size === 0) made.push(create());
    const { checks } = await made.at(-1);
    await checkIn(number, { booking: checks[number % size] });
  });
  return Promise.all(made);
}

/** A verdict that missed its trip would make the trip look cheap. This reads Redis, as the API would make up for it. */
async function assertCleared(trips, redis) {
  const keys = await redis.client.keys('*:entry:trip:*');
  for (const { id } of trips) {
    const key = keys.find((each) => each.endsWith(id));
    assert.ok(JSON.parse(await redis.client.get(key)).record.checks.every(({ status }) => status === 'OK'));
  }
}

async function measure(t, hasWebhook) {
  const redis = await startRedis(t);
  const receiver = await standIn(t, () => [204]);
  const webhooks = hasWebhook ? [{ url: receiver.url, secret: `whsec_${randomBytes(24).toString('base64')}` }] : [];
  const measured = await startMeasured(t, { store: redis.url, decorator: { webhooks } });
  async function cpu() {
    await until('every delivery', async () => !(await redis.client.exists(dueKeys)));
    receiver.requests.length = 0;
    const seconds = [...(await redis.client.info('cpu')).matchAll(/^used_cpu_(?:sys|user):(.*)/gm)];
    return { ...(await measured.cpu()), redis: seconds.reduce((sum, [, used]) => sum + used * 1e6, 0) };
  }
  await checkInAll(measured);
  const prefixes = new Set((await redis.client.keys('*:entry:*')).map((key) => key.replace(/entry:.*/, '')));
  const dueKeys = [...prefixes].map((prefix) => `${prefix}due`);

  // The cases take turns, and each round begins with another, so that all see the same machine.
  const names = Object.keys(CASES);
  const rounds = [];
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    const figures = {};
    for (const name of names.map((_, at) => names[(round + at) % names.length])) {
      const before = await cpu();
      const trips = await checkInAll(measured, CASES[name]);
      const after = await cpu();
      await assertCleared(trips, redis);
      const [decorator, service, store] = ['decorator', 'service', 'redis'].map((p) => (after[p] - before[p]) / CHECKS);
      figures[name] = { Decorator: decorator, Service: service, Redis: store, All: decorator + service + store };
    }
    if (round >= WARM_UP_ROUNDS) rounds.push(figures);
  }
  return names.map((name) => {
    const timeOf = (part) => `${whole(median(rounds.map((figures) => figures[name][part])))} µs`;
    return {
      Case: hasWebhook ? `${name}, with a webhook` : name,
      ...Object.fromEntries(Object.keys(rounds[0][name]).map((part) => [part, timeOf(part)])),
      'Times a single booking': median(rounds.map((figures) => figures[name].All / figures[names[0]].All)).toFixed(2),
    };
  });
}

export async function run() {
  const rows = [];
  for (const hasWebhook of [false, true]) rows.push(...(await withTeardown((t) => measure(t, hasWebhook))));
  printTable('CPU time a check, on Redis', rows);
}
