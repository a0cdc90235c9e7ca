// The CPU time of a check in a trip, beside that of a single booking.
import assert from 'node:assert/strict';
import { randomBytes, randomUUID } from 'node:crypto';
import { until } from '../../support/command.js';
import { startRedis } from '../../support/redis.js';
import { standIn } from '../../support/stand-ins.js';
import { party } from '../../support/trips.js';
import { median, printTable, repeat, whole, withTeardown } from './figures.js';
import { lightFetch, startMeasured } from './setup.js';

const [WARM_UP_ROUNDS, ROUNDS, CHECKS, AT_ONCE] = [3, 7, 400, 16];
const CASES = { 'Single booking': undefined, 'Trip of 8 checks': party(4, 2), 'Trip of 100 checks': party(20, 5) };

/** Each trip is made when its first check is due, so a trip's checks run at the same time. */
async function checkInAll({ checkIn, stack: { D, configs } }, trip) {
  if (!trip) return repeat(CHECKS, AT_ONCE, (number) => checkIn(number));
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

  // The cases take turns, so that all see the same machine.
  const rounds = Object.fromEntries(Object.keys(CASES).map((name) => [name, []]));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [name, trip] of Object.entries(CASES)) {
      const before = await cpu();
      await checkInAll(measured, trip);
      const after = await cpu();
      const [decorator, service, store] = ['decorator', 'service', 'redis'].map((p) => (after[p] - before[p]) / CHECKS);
      if (round >= 0)
        rounds[name].push({ Decorator: decorator, Service: service, Redis: store, All: decorator + service + store });
    }
  }
  return Object.entries(rounds).map(([name, figures]) => {
    const columns = Object.keys(figures[0]).map((key) => [key, `${whole(median(figures.map((one) => one[key])))} µs`]);
    return { Case: hasWebhook ? `${name}, with a webhook` : name, ...Object.fromEntries(columns) };
  });
}

export async function run() {
  const rows = [];
  for (const hasWebhook of [false, true]) rows.push(...(await withTeardown((t) => measure(t, hasWebhook))));
  printTable('CPU time a check, on Redis', rows);
}
