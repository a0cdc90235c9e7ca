import { writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { generateKey, selfSign } from '#identity/self-signed';
import { run, scratch } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { startRedis } from '../support/redis.js';
import { startStack } from '../support/stack.js';
import { standIn } from '../support/stand-ins.js';

const stack = await startStack(t, { scheme: 'https' });
const { V, D, configs } = stack;

let count = 0;
function doctor(role, changes) {
  const file = path.join(stack.files[role], `../doctor-${count++}.json`);
  writeFileSync(file, JSON.stringify({ ...configs[role], ...changes }));
  return run(['doctor', '--config', file]);
}

function assertSays(t, { code, stdout }, expectedCode, patterns) {
  t.equal(code, expectedCode, stdout);
  for (const pattern of patterns) t.match(stdout, pattern);
}

const endingSoon = await selfSign(await generateKey('ec'), {
  subject: 'CN=ending soon',
  notBefore: new Date(),
  notAfter: new Date(Date.now() + 5 * 86_400_000),
});
const endingSoonFile = stack.save('ending-soon.pem', endingSoon.toString());

t.test('a pair from init has no fault, and a warning is none', async (t) => {
  const [service, decorator] = await Promise.all([
    doctor('service', { revocations: [scratch()] }),
    doctor('decorator', { apiKeys: ['short'], tls: { ...configs.decorator.tls, pinned: [endingSoonFile] } }),
  ]);
  assertSays(t, service, 0, [
    /^ok +providers\[0\]/m,
    /^ok +trust\[0\]: holds/m,
    /^warning +revocations\[0\]/m,
    'Faults: 0.',
  ]);
  assertSays(t, decorator, 0, [
    /^ok +validationServices\[0\].url: .* accepts/m,
    /^warning +apiKeys\[0\]/m,
    /^warning +tls.pinned\[0\]: .* expires soon/m,
  ]);
});

t.test("a decorator's faults name the key that mends them", async (t) => {
  const ahead = await standIn(t, () => [401, '', { date: new Date(Date.now() + 300_000).toUTCString() }]);
  const receiver = await standIn(t, ({ url }) => [Number(url.slice(-3))]);
  const receivers = [405, 301, 502].map((status) => `${receiver.url}/hidden/${status}`);
  receivers.push(`http://127.0.0.1:${await freePort()}/hidden`);
  const found = await doctor('decorator', {
    webhooks: receivers.map((url) => ({ url, secret: `whsec_${'a'.repeat(32)}` })),
    url: `${D}/dcc`,
    validationServices: [
      { name: 'Pinned wrongly', url: V, certificates: [endingSoonFile] },
      { name: 'Absent', url: `http://127.0.0.1:${await freePort()}` },
    ],
    bookingSystem: { tokenContent: `${ahead.url}/{subject}` },
  });
  assertSays(t, found, 1, [
    /^FAULT +url: .*404/m,
    /^FAULT +validationServices\[0\].certificates: lacks/m,
    `must list {"identity": "${D}/dcc/identity"} under providers`,
    /^FAULT +validationServices\[1\].url: .*ECONNREFUSED/m,
    /^FAULT +bookingSystem.tokenContent: its clock is \d+ s ahead/m,
    /^FAULT +bookingSystem.tokenContent: .*401/m,
    /^ok +webhooks\[0\].url/m,
    /^warning +webhooks\[1\].url: .* redirects/m,
    /^FAULT +webhooks\[2\].url: .*502/m,
    /^FAULT +webhooks\[3\].url: .*ECONNREFUSED/m,
  ]);
  t.notMatch(found.stdout, 'hidden');
});

t.test("so do a service's", async (t) => {
  const found = await doctor('service', {
    url: `${V}/other`,
    keys: 'missing',
    tls: { peerCa: configs.service.tls.peerCa },
    trust: [`http://127.0.0.1:${await freePort()}/list`],
  });
  assertSays(t, found, 1, [
    /^FAULT +keys: .*ENOENT/m,
    /^FAULT +url: .*tls.peerCa/m,
    /^FAULT +providers\[0\].identity: .* under validationServices/m,
    /^FAULT +providers\[0\].identity: .*tls.clientCertificate/m,
    /^FAULT +trust\[0\]: cannot be refreshed/m,
  ]);
});

t.test('a Redis that evicts, or lacks a replica', needsRedis, async (t) => {
  const { url } = await startRedis(t, { lines: ['maxmemory 100mb', 'maxmemory-policy allkeys-lru'] });
  assertSays(t, await doctor('decorator', { store: url, waitForReplicas: 1 }), 1, [
    /^warning +store: .*noeviction/m,
    /^FAULT +waitForReplicas: /m,
  ]);
});
