// What open pages cost a decorator process, and how soon each hears of a verdict that another instance took.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../support/ports.js';
import { startRedis } from '../../support/redis.js';
import { startStack } from '../../support/stack.js';
import { median, percentile, printTable, repeat, whole, withTeardown } from './figures.js';
import { metricsAt, travellersOf } from './setup.js';

const [PAGES, IDLE_SECONDS, VERDICTS, AT_ONCE] = [10_000, 60, 500, 16];

async function openPage(base, booking) {
  const headers = { authorization: `Bearer ${booking.qr.token}`, accept: 'text/event-stream' };
  const [response] = await once(get(`${base}/status`, { agent: false, headers }), 'response');
  assert.equal(response.statusCode, 200);
  const heardAt = new Promise((resolve) => {
    response.on('error', () => {}).on('data', (text) => text.includes('"OK"') && resolve(performance.now()));
  });
  return { booking, heardAt };
}

export const run = () =>
  withTeardown(async (t) => {
    const store = (await startRedis(t)).url;
    const stack = await startStack(t, { processes: true, service: { store }, decorator: { store } });
    const [port, metricsPort] = [await freePort(), await freePort()];
    const { url } = await stack.start('decorator', { port, metrics: { port: metricsPort } });
    const { book, checkIn } = await travellersOf(stack);
    const pages = [];
    await repeat(PAGES, AT_ONCE, async () => pages.push(await openPage(url, await book())));

    const before = await metricsAt(metricsPort);
    await sleep(IDLE_SECONDS * 1000);
    const after = await metricsAt(metricsPort);
    const share = (after('process_cpu_seconds_total') - before('process_cpu_seconds_total')) / IDLE_SECONDS;

    const delays = [];
    await repeat(VERDICTS, AT_ONCE, async (number) => {
      const { booking, heardAt } = pages[number];
      await checkIn(number, { booking });
      const givenAt = performance.now();
      delays.push((await Promise.race([heardAt, sleep(60_000, Number.POSITIVE_INFINITY, { ref: false })])) - givenAt);
    });
    printTable('Open pages at one decorator process', [
      {
        Pages: whole(after('dcc_waiting_pages')),
        'Share of a core': `${(share * 100).toFixed(1)}%`,
        RSS: `${whole(Math.max(before('process_resident_memory_bytes'), after('process_resident_memory_bytes')) / 1e6)} MB`,
        'Verdict, p50': `${whole(median(delays))} ms`,
        'Verdict, p99': `${whole(percentile(delays, 0.99))} ms`,
      },
    ]);
  });
