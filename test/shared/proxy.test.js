import t from 'tap';
import { keysNamed } from '#identity/document';
import { until } from '../support/command.js';
import { freePort } from '../support/ports.js';
import { checkIn, getJson } from '../support/protocol.js';
import { prepareStack, startStack } from '../support/stack.js';
import { bookingSystem } from '../support/stand-ins.js';
import { startProxy } from '../support/upstreams/proxy.js';

t.beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
});

t.test('peers and booking systems are called through the proxy, with mutual TLS inside its tunnel', async (t) => {
  const system = await bookingSystem(t);
  const stack = await prepareStack(t, {
    scheme: 'https',
    decorator: ({ validationServices: [service] }) => ({
      bookingSystem: system.config,
      validationServices: [{ ...service, certificates: [] }],
    }),
  });
  const { V, D, fetch } = stack;
  const proxy = await startProxy(t, [{ url: V }, { url: D }, system]);
  process.env.HTTPS_PROXY = process.env.HTTP_PROXY = proxy.url;
  await Promise.all([stack.start('service'), stack.start('decorator')]);

  const [pin] = keysNamed(await getJson(`${D}/identity`, fetch), 'ValidationServiceKey');
  t.match(stack.ca[0].replaceAll('\n', ''), pin.x5c[0], 'the certificate to pin is read through the tunnel');
  t.strictSame(proxy.seen, [`CONNECT ${new URL(V).host}`]);

  const booking = await stack.book();
  await checkIn(booking, 'no certificate', { fetch });
  await until('the verdict', () => system.takenFor(booking.subject).length);
  t.ok(proxy.seen.includes(`CONNECT ${new URL(D).host}`));
  t.ok(proxy.seen.includes(`PUT ${system.url}/result/${booking.subject}`));

  process.env.NO_PROXY = '127.0.0.1';
  const direct = await stack.start('decorator', { port: await freePort() });
  const calls = proxy.seen.length;
  t.strictSame(keysNamed(await getJson(`${direct.url}/identity`, fetch), 'ValidationServiceKey'), [pin]);
  t.equal(proxy.seen.length, calls, 'NO_PROXY is obeyed');

  process.env.HTTPS_PROXY = 'user:secret@nowhere';
  await t.rejects(stack.start('decorator', { port: await freePort() }), /HTTPS_PROXY.*: expected a URL/);
});

t.test('a proxy that is not on loopback is not asked for loopback', async (t) => {
  const proxy = await startProxy(t, []);
  process.env.HTTP_PROXY = proxy.url.replace('127.0.0.1', '0.0.0.0');
  process.env.NO_PROXY = '.internal';
  const stack = await startStack(t);
  t.equal((await checkIn(await stack.book(), 'no certificate')).result, 'NOK');
  t.strictSame(proxy.seen, []);
});
