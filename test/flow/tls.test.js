import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:https';
import path from 'node:path';
import { checkIn as checkInPinned } from 'dcc-validation/wallet/node';
import t from 'tap';
import { Agent, fetch } from 'undici';
import { keysNamed } from '#identity/document';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { freePort } from '../support/ports.js';
import { getJson, outcome } from '../support/protocol.js';
import { prepareStack, startStack } from '../support/stack.js';

const pairOf = (stack, role) => {
  const [cert, key] = ['certificate', 'key'].map((name) =>
    readFileSync(path.join(stack.files[role], `../tls/${name}.pem`)),
  );
  return { cert, key };
};

function checkIn(stack, { qr }) {
  const text = issue(stack.issuer, vaccination()).text;
  return checkInPinned(qr, {
    certificates: [text],
    ca: stack.ca,
    agreeToStart: () => true,
    agreeToSend: ({ certificates: [only] }) => only,
  });
}

async function publishesItsCertificates(t, stack, D) {
  const document = await getJson(`${D}/identity`, stack.fetch);
  const [service, decorator] = stack.ca.map((pem) => [[new X509Certificate(pem).raw.toString('base64')]]);
  t.strictSame(
    keysNamed(document, 'ValidationServiceKey').map(({ x5c }) => x5c),
    service,
  );
  t.strictSame(
    keysNamed(document, 'AccessTokenServiceKey').map(({ x5c }) => x5c),
    decorator,
  );
}

t.test('TLS, and mutual TLS on the backend routes only', async (t) => {
  const stack = await startStack(t, { scheme: 'https' });
  const { V, D } = stack;
  await publishesItsCertificates(t, stack, D);
  const booking = await stack.book();
  t.equal((await checkIn(stack, booking)).result, 'OK', 'a wallet needs no client certificate');
  await until('the callback', () => /"route":"\/callback\/:sub","status":200/.test(stack.decorator.log));

  async function outcomeAs(client, method, url) {
    const dispatcher = new Agent({ connect: { ca: stack.ca, ...client }, pipelining: 0 });
    // The second connection resumes the first one's TLS session.
    const outcomes = [
      await outcome(fetch(url, { method, dispatcher })),
      await outcome(fetch(url, { method, dispatcher })),
    ];
    await dispatcher.close();
    return [...new Set(outcomes)].join(', ');
  }
  const [service, decorator] = [pairOf(stack, 'service'), pairOf(stack, 'decorator')];
  for (const [method, url, right, wrong, refusal = 'invalid-token'] of [
    ['PUT', `${V}/initialize/a`, decorator, service],
    ['DELETE', `${V}/initialize/a`, decorator, service],
    ['GET', `${V}/status/a`, decorator, service],
    ['PUT', `${D}/callback/${booking.subject}`, service, decorator, 'unknown-attempt'],
  ]) {
    for (const client of [{}, wrong]) t.equal(await outcomeAs(client, method, url), '401 client-certificate-required');
    t.equal(await outcomeAs(right, method, url), `401 ${refusal}`, 'the certificate does not replace the token');
  }
});

t.test('a peer whose certificate nobody vouches for is not called', async (t) => {
  const stack = await startStack(t, { scheme: 'https', decorator: ({ tls }) => ({ tls: { ...tls, peerCa: null } }) });
  await t.rejects(checkIn(stack, await stack.book()), /503|unavailable/);
  t.match(stack.decorator.log, /SELF_SIGNED/);
});

t.test('behind proxies that end TLS, under path prefixes, with no certificate configured', async (t) => {
  const stack = await prepareStack(t, {
    scheme: 'https',
    service: ({ url, providers: [{ identity }] }) => ({
      url: `${url}/status`,
      providers: [{ identity: identity.replace('/identity', '/shop/dcc/identity') }],
    }),
    decorator: ({ url, validationServices: [service] }) => ({
      url: `${url}/shop/dcc`,
      validationServices: [{ name: service.name, url: `${service.url}/status` }],
    }),
  });

  // The service's prefix is also a route's name, and reaches it. The decorator's is stripped.
  for (const [role, strip] of [
    ['service', ''],
    ['decorator', '/shop/dcc'],
  ]) {
    const port = await freePort();
    const proxy = createServer(pairOf(stack, role), (incoming, response) => {
      const { method, headers } = incoming;
      const forwarded = request(
        { host: '127.0.0.1', port, method, headers, path: incoming.url.slice(strip.length) },
        (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      );
      incoming.pipe(forwarded.on('error', () => response.writeHead(502).end()));
    });
    await once(proxy.listen(stack.configs[role].listen), 'listening');
    t.teardown(() => proxy.close().closeAllConnections());
    await stack.start(role, {
      port,
      scheme: 'http',
      tls: { peerCa: stack.save('authorities.pem', stack.ca.join('\n')) },
    });
  }

  const D = `${stack.D}/shop/dcc`;
  await publishesItsCertificates(t, stack, D);
  const booking = await stack.book({}, D);
  t.equal((await checkIn(stack, booking)).result, 'OK');
  t.equal((await stack.statusOf(booking, D)).status, 'OK');
  t.equal(await outcome(stack.fetch(booking.checkInUrl)), '200');
});
