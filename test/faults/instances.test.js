import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { issue, rule, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { begin, checkIn, claimsOf, detailOf, seal } from '../support/protocol.js';
import { startRedis } from '../support/redis.js';
import { prepareStack, startStack } from '../support/stack.js';
import { bookingSystem } from '../support/stand-ins.js';
import { assertNothingLost, startLoad } from './load.js';

t.test('a service and a decorator are killed while the booking system is down', needsRedis, async (t) => {
  const [{ url: store }, system] = [await startRedis(t), await bookingSystem(t)];
  const stack = await startStack(t, {
    processes: true,
    service: { store },
    decorator: { store, bookingSystem: system.config },
  });
  const [service, decorator] = await Promise.all(
    ['service', 'decorator'].map(async (role) => stack.start(role, { port: await freePort() })),
  );
  const load = startLoad(stack, { services: [service.url, stack.V], decorators: [stack.D, decorator.url] });
  t.teardown(load.stop);

  await load.more(10);
  system.down = true;
  // Callbacks go to this one, so those that the second service has yet to deliver die with it.
  await stack.decorator.kill();
  await load.more(10);
  await service.kill();
  await load.more(10);
  await stack.start('decorator');
  await load.more(10);
  await decorator.kill();
  await load.stop();
  system.down = false;

  // Nobody has asked for a status yet: only deliveries that were taken over can bring this about.
  const isDelivered = ({ booking, seen }) => system.takenFor(booking.subject)[0]?.dccStatus.result === seen[0];
  await until('every verdict at the booking system', () => load.answered().every(isDelivered), 120);
  await assertNothingLost(t, stack, load);
});

t.test('on SIGTERM a server turns unready, finishes its requests and exits', async (t) => {
  const stack = await startStack(t, { processes: true, service: { drainSeconds: 2 } });
  const booking = await stack.book();
  const attempt = await begin(booking);
  const body = JSON.stringify(await seal(attempt, issue(stack.issuer, vaccination()).text));
  const headers = {
    authorization: `Bearer ${attempt.token}`,
    'content-type': 'application/json',
    expect: '100-continue',
  };
  const underWay = request(attempt.claims.aud, { method: 'POST', headers });
  await once(underWay, 'continue');

  process.kill(stack.service.pid, 'SIGTERM');
  await until('unreadiness', async () => /stopping/.test(await detailOf(fetch(`${stack.V}/health/ready`))));
  await until('a closed port', () =>
    fetch(`${stack.V}/health/live`).then(
      () => false,
      () => true,
    ),
  );
  const [response] = await once(underWay.end(body), 'response');
  t.equal(claimsOf(await text(response)).result, 'OK');
  t.equal(await stack.service.exited, 0);
  t.equal((await stack.statusOf(booking)).status, 'OK', 'its callback went out first');
});

t.test('workers share a port and their metrics, and are replaced when they die', needsRedis, async (t) => {
  const [{ url: store }, port] = [await startRedis(t), await freePort()];
  const stack = await prepareStack(t, {
    processes: true,
    service: { store, workers: 2, refreshSeconds: 1, metrics: { port } },
  });
  const [service] = await Promise.all([stack.start('service'), stack.start('decorator')]);
  const pids = () =>
    service.log
      .split('\n')
      .filter((line) => line.endsWith('"listening"}'))
      .map((line) => JSON.parse(line).pid);
  await until('two workers', () => pids().length === 2);

  const load = startLoad(stack);
  t.teardown(load.stop);
  await load.more(10);
  process.kill(pids()[0], 'SIGKILL');
  await until('a replacement', () => pids().length === 3);
  await load.more(10);
  await load.stop();
  await assertNothingLost(t, stack, load);

  // The worker that died was the one that refreshes trust data.
  stack.save('rules.json', rule({ Logic: { '>=': [{ var: 'payload.v.0.dn' }, 1] } }));
  const firstDose = issue(stack.issuer, vaccination({ dn: 1 })).text;
  const eightAtOnce = (text) => Promise.all(Array.from({ length: 8 }, async () => checkIn(await stack.book(), text)));
  await until('the new rule', async () => (await eightAtOnce(firstDose)).every(({ result }) => result === 'OK'));

  const verdicts = async () =>
    Number(
      /dcc_verdicts_total\{result="NOK"\} (\d+)/.exec(
        await (await fetch(`http://127.0.0.1:${port}/metrics`)).text(),
      )?.[1],
    );
  await eightAtOnce('no certificate');
  t.equal(await verdicts(), 8);

  process.kill(service.pid, 'SIGTERM');
  t.equal(await service.exited, 0);
  for (const pid of pids()) t.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
});
