// The validation service on Redis under a fixed arrival rate. The benchmark is provider and wallet, with every
// request made beforehand. A check-in's time counts from when it was due, not from when it could be sent.
import { randomBytes, randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from 'undici';
import { issue, vaccination } from '../../support/certificates.js';
import { encryptionKeysOf, seal, walletKey } from '../../support/protocol.js';
import { startRedis } from '../../support/redis.js';
import { prepareStack } from '../../support/stack.js';
import { CONDITIONS, otherProvider } from '../../support/stand-ins.js';
import { median, percentile, printTable, repeat, times, whole, withTeardown } from './figures.js';
import { sampleFloor } from './floors.js';
import { SCHEMES, trustData } from './setup.js';

const [SECONDS, ROUNDS, SATURATING, AT_ONCE] = [5, 3, 2500, 32];
/** Kept open, as by a load balancer. */
const CONNECTIONS = 1024;

/** Makes the two requests of as many check-ins as are asked for, and keeps them for the next round. */
async function preparer({ V, issuer }, provider, scheme) {
  const keys = await encryptionKeysOf(V);
  const [key, { text }] = [walletKey(), issue(issuer, vaccination())];
  const prepared = [];
  return async (count) => {
    while (prepared.length < count) {
      const [sub, nonce] = [randomUUID(), randomBytes(16)];
      const tokenFor = (route, claims) => provider.token({ sub, aud: `${V}/${route}/${sub}`, exp: 2e9, ...claims });
      const token = tokenFor('validate', { t: 2, vc: CONDITIONS });
      const session = { pubKey: key.pubKey, nonce: nonce.toString('base64'), callback: `${provider.url}/callback` };
      prepared.push(
        [
          ['PUT', 'initialize', tokenFor('initialize'), session],
          ['POST', 'validate', token, await seal({ token, nonce, key, keys }, text, { scheme })],
        ].map(([method, route, bearer, body]) => ({
          method,
          path: `/${route}/${sub}`,
          headers: { authorization: `Bearer ${bearer}` },
          body: JSON.stringify(body),
        })),
      );
    }
    return prepared.slice(0, count);
  };
}

/** Whether the check-in was accepted. Any refusal but 503 ends the benchmark. */
async function checkIn(pool, requests) {
  for (const request of requests) {
    const { statusCode, body } = await pool.request(request);
    const text = await body.text();
    if (statusCode === 503) return false;
    if (statusCode > 201) throw new Error(text);
  }
  return true;
}

async function saturate(pool, checkIns) {
  const began = performance.now();
  let accepted = 0;
  await repeat(checkIns.length, AT_ONCE, async (number) => (await checkIn(pool, checkIns[number])) && accepted++);
  return (accepted / (performance.now() - began)) * 1000;
}

async function atRate(pool, checkIns, rate) {
  const [began, running, took] = [performance.now(), [], []];
  for (const [number, requests] of checkIns.entries()) {
    const due = began + (number / rate) * 1000;
    if (due > performance.now()) await sleep(due - performance.now());
    running.push(checkIn(pool, requests).then((accepted) => accepted && took.push(performance.now() - due)));
  }
  await Promise.all(running);
  const accepted = (took.length / (performance.now() - began)) * 1000;
  return {
    accepted,
    refused: 1 - took.length / checkIns.length,
    p50: percentile(took, 0.5),
    p99: percentile(took, 0.99),
  };
}

async function measure(t, workers, rows) {
  const [redis, provider] = [await startRedis(t, { lines: ['save ""'] }), await otherProvider(t)];
  const providers = [{ identity: provider.identity }];
  const stack = await prepareStack(t, {
    processes: true,
    service: (usual, save) => ({ ...trustData(usual, save), store: redis.url, workers, providers }),
  });
  const service = await stack.start('service');
  const pool = new Pool(stack.V, { connections: CONNECTIONS });
  t.teardown(() => pool.destroy());

  async function rounds(run, count = ROUNDS) {
    const results = [];
    for (let round = 0; round < count; round++) {
      await Promise.all(
        times(CONNECTIONS, async () => (await pool.request({ method: 'GET', path: '/health/live' })).body.dump()),
      );
      await sleep(1000);
      await redis.client.flushall();
      [service.log, provider.requests.length] = ['', 0];
      results.push(await run());
    }
    return results;
  }

  for (const [name, scheme] of Object.entries(SCHEMES)) {
    const prepare = await preparer(stack, provider, scheme);
    const saturating = await prepare(SATURATING);
    // The first time is the warm-up.
    await rounds(() => saturate(pool, saturating), 1);
    const sustainable = median(await rounds(() => saturate(pool, saturating)));
    const floor = (availableParallelism() * 1e6) / median(times(200, () => sampleFloor(name)));
    for (const share of [0.5, 2]) {
      const rate = sustainable * share;
      const checkIns = await prepare(Math.round(rate * SECONDS));
      const results = await rounds(() => atRate(pool, checkIns, rate));
      const figure = (key) => median(results.map((result) => result[key]));
      rows.push({
        Case: `${name}, ${workers} worker${workers > 1 ? 's' : ''}`,
        'Sustainable / floor': `${whole(sustainable)} / ${whole(floor)}`,
        Offered: whole(rate),
        Accepted: whole(figure('accepted')),
        'Refused with 503': `${whole(figure('refused') * 100)}%`,
        p50: `${whole(figure('p50'))} ms`,
        p99: `${whole(figure('p99'))} ms`,
      });
    }
  }
}

export async function run() {
  const rows = [];
  for (const workers of [1, 2]) await withTeardown((t) => measure(t, workers, rows));
  printTable('Check-ins a second', rows);
}
