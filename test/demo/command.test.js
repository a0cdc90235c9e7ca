import { readdirSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { run, scratch, until } from '../support/command.js';
import { freePort } from '../support/ports.js';
import { startProxy } from '../support/upstreams/proxy.js';
import { launchDemo } from './running.js';

t.test('it serves until Ctrl-C, and leaves nothing behind', async (t) => {
  const port = await freePort();
  const demo = launchDemo(t, ['--port', `${port}`]);
  const { site, D, V, apiKey } = await demo.serving();
  t.equal(site, `http://127.0.0.1:${port}`);
  for (const url of [site, `${site}/site.css`, `${D}/identity`, `${V}/health/ready`, `${V}/trust-data`]) {
    t.equal((await fetch(url)).status, 200, new URL(url).pathname);
  }
  const asked = await fetch(`${D}/bookings/unknown`, { headers: { authorization: `Bearer ${apiKey}` } });
  t.equal(asked.status, 404, 'the printed API key is taken');

  await t.test('--once runs beside it, past a proxy, and shows both sides', async (t) => {
    const proxy = await startProxy(t, []);
    const once = launchDemo(t, ['--once'], { http_proxy: proxy.url, no_proxy: '' });
    t.equal(await once.exited, 0);
    t.equal(once.stderr, '');
    t.match(once.stdout, /1\. Airline.*2\. Wallet.*3\. Decorator.*4\. Wallet.*5\. Service.*6\. Airline/s);
    t.match(once.stdout, /The wallet saw +The airline saw/);
    t.match(once.stdout, /^Valid, with a booster +OK +OK$/m);
    t.match(once.stdout, /^Expired +NOK +NOK\n +EXPIRED: /m);
    t.match(once.stdout, /^Revoked +NOK +NOK\n +REVOKED: /m);
    t.match(once.stdout, /^Somebody else's +NOK +NOK\n +FNTNOMATCH: /m);
    t.match(once.stdout, /^First dose only +CHK +CHK\n +VR-NL-0001: /m);
    t.match(once.stdout, /^Yellow fever +OK +OK$/m);
    t.notMatch(once.stdout, /^.{81}/m, 'it fits 80 columns');
    t.same(readdirSync(once.tmp), []);
  });

  await t.test('a second demo on its port says so', async (t) => {
    const second = launchDemo(t, ['--port', `${port}`]);
    t.equal(await second.exited, 2);
    t.equal(second.stderr, `error: port ${port} on 127.0.0.1 is in use; choose another with --port\n`);
    t.same(readdirSync(second.tmp), []);
  });

  t.equal(readdirSync(demo.tmp).length, 1);
  // Under `npm start`, it comes from both the terminal and npm.
  demo.child.kill('SIGINT');
  demo.child.kill('SIGINT');
  t.equal(await demo.exited, 0);
  t.equal(demo.stderr, '');
  t.same(readdirSync(demo.tmp), []);
});

t.test('stopped while it starts, it leaves nothing behind and claims no success', async (t) => {
  const demo = launchDemo(t, ['--once']);
  await until('folder', () => readdirSync(demo.tmp).length);
  demo.child.kill('SIGTERM');
  t.equal(await demo.exited, 143);
  t.same(readdirSync(demo.tmp), []);
});

t.test('a reader that leaves early does not change the exit code', async (t) => {
  const demo = launchDemo(t, ['--once']);
  demo.child.stdout.destroy();
  t.equal(await demo.exited, 0);
  t.equal(demo.stderr, '');
});

t.test('mistakes name their cause', async (t) => {
  for (const port of ['http', '65536', '80.5', '']) {
    t.match(await run(['demo', '--port', port]), { code: 2, stderr: /--port.*a number from 0 to 65535/ });
  }
  const env = { TMPDIR: path.join(scratch(), 'missing') };
  t.match(await run(['demo', '--once'], { env }), {
    code: 2,
    stderr: /^error: cannot make a folder in .*missing.*TMPDIR/,
  });
});
