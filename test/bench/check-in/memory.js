// Memory over 100,000 check-ins on the memory store. After each batch the clocks jump past its expiry.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../support/command.js';
import { prepareStack } from '../../support/stack.js';
import { printTable, repeat, whole, withTeardown } from './figures.js';
import { travellersOf, trustData } from './setup.js';

const [BATCHES, CHECK_INS, AT_ONCE] = [10, 10_000, 16];
const PAST_EXPIRY_SECONDS = 25 * 3600;
/** The store sweeps every ten seconds. */
const SWEEP_MS = 11_000;

export const run = () =>
  withTeardown(async (t) => {
    const stack = await prepareStack(t, {
      service: (usual, save) => ({ ...trustData(usual, save), maxStaleSeconds: 1e7 }),
    });
    const servers = ['service', 'decorator'].map((role) => {
      const options = { execArgv: ['--expose-gc'], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] };
      const child = fork(new URL('memory-server.js', import.meta.url), [role, stack.files[role]], options);
      t.teardown(() => child.kill());
      return child;
    });
    for (const url of [stack.V, stack.D]) await until('readiness', async () => (await fetch(`${url}/health/ready`)).ok);
    const { checkIn } = await travellersOf(stack);

    const rows = [];
    async function record(After) {
      const usages = await Promise.all(
        servers.map((child) => child.send(PAST_EXPIRY_SECONDS) && once(child, 'message')),
      );
      const [service, decorator] = usages.map(
        ([{ heapUsed, rss }]) => `${(heapUsed / 1e6).toFixed(1)} / ${whole(rss / 1e6)} MB`,
      );
      rows.push({ After, 'Service heap / RSS': service, 'Decorator heap / RSS': decorator });
    }

    await record('the start');
    for (let batch = 1; batch <= BATCHES; batch++) {
      await Promise.all([repeat(CHECK_INS, AT_ONCE, checkIn), sleep(SWEEP_MS)]);
      // The last callbacks are to arrive before the clocks move.
      await sleep(500);
      await record(`${whole(batch * CHECK_INS)} check-ins`);
    }
    await sleep(SWEEP_MS);
    await record('all have expired');
    printTable(`Memory, with the last ${whole(CHECK_INS)} check-ins still held`, rows);
  });
