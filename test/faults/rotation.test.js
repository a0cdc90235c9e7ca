import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { checkConfirmation } from 'dcc-validation/confirmation';
import t from 'tap';
import { keysNamed } from '#identity/document';
import { ECDH_GCM, RSA_GCM } from '#shared/protocol/schemes';
import { createIssuer, issue, vaccination } from '../support/certificates.js';
import { run, until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { begin, checkIn, encryptionKeysOf, getJson, outcome, requestToken, submit } from '../support/protocol.js';
import { startRedis } from '../support/redis.js';
import { startStack } from '../support/stack.js';
import { movableClock, otherProvider } from '../support/stand-ins.js';
import { assertNothingLost, startLoad } from './load.js';

const clock = movableClock();
const stack = await startStack(t, { clock });
const { V, D, files } = stack;
const good = issue(stack.issuer, vaccination()).text;

const rotate = (role, ...args) => run(['keys', 'rotate', '--config', files[role], ...args]);
const kidOf = (token) => JSON.parse(Buffer.from(token.split('.')[0], 'base64url')).kid;
const published = async (url, name) => keysNamed(await getJson(url), name).map(({ kid }) => kid);
const signingKids = () =>
  Promise.all([published(V, 'ValidationServiceSignKey'), published(`${D}/identity`, 'AccessTokenSignKey')]);
const pemOf = (key) => key.export({ type: 'pkcs8', format: 'pem' });

t.test('every key is rotated under load, and no check-in fails', async (t) => {
  const load = startLoad(stack, { scheme: (number) => (number % 3 ? ECDH_GCM : RSA_GCM) });
  t.teardown(load.stop);
  const [unscanned, byEcdh, byRsa] = [
    await stack.book(),
    await begin(await stack.book()),
    await begin(await stack.book()),
  ];
  const { confirmation } = await checkIn(await stack.book(), good);

  for (const { code, stderr } of await Promise.all([rotate('service'), rotate('decorator')])) t.equal(code, 0, stderr);
  await until('published keys', async () => (await signingKids()).every((kids) => kids.length === 2));
  await load.more(5);
  t.equal(kidOf((await stack.book()).qr.token), kidOf(unscanned.qr.token), 'published, but not yet used');

  // In steps that tokens under way survive.
  for (let step = 0; step < 6; step++) {
    clock.advance(51);
    await load.more(5);
  }
  await load.stop();
  const booking = await stack.book();
  const attempt = await begin(booking);
  t.not(kidOf(booking.qr.token), kidOf(unscanned.qr.token));
  t.not(attempt.keys.ecdh.kid, byEcdh.keys.ecdh.kid);
  t.not(attempt.keys.rsa.kid, byEcdh.keys.rsa.kid);
  t.not(kidOf((await submit(attempt, good)).confirmation), kidOf(confirmation));

  t.equal((await checkIn(unscanned, good)).result, 'OK', 'an old QR code and its stored traveller');
  t.equal((await submit(byEcdh, good)).result, 'OK');
  t.equal((await submit(byRsa, good, { scheme: RSA_GCM })).result, 'OK');
  t.strictSame([load.errors, load.answered().length], [[], load.checkIns.length]);
  await assertNothingLost(t, stack, load);

  clock.advance(60 * 86_400);
  t.equal((await signingKids())[1].length, 2, "a trip's QR code can last this long");
  clock.advance(5 * 3600);
  t.equal((await signingKids())[1].length, 1, "the decorator's old key goes when its tokens have");
  t.ok(checkConfirmation(confirmation, await getJson(V)).genuine, "the service's stays for its confirmations");
  clock.advance(-60 * 86_400);
});

t.test("an operator's own key, and a key that must go at once", async (t) => {
  const now = ['--after', '0', '--keep', '0', '--force'];
  const { key, certificate, kid } = await createIssuer();
  const keyFile = stack.save('own.key', `\ufeff${pemOf(key).replaceAll('\n', '\r\n')}`);
  const own = ['--key', keyFile, '--certificate', stack.save('own.crt', certificate.toString())];
  const { qr } = await stack.book();

  t.match(
    (await rotate('decorator', '--purpose', 'signing', ...own, ...now)).stdout,
    /signing-2: deleted.*signing-3: in use from/s,
  );
  await until('the new key alone', async () => (await signingKids())[1].join() === kid);
  t.equal(await outcome(requestToken(qr)), '401 invalid-token');
  t.strictSame(
    readdirSync(path.join(files.decorator, '../keys')).filter((file) => file.startsWith('signing')),
    ['signing-3.pem'],
  );

  await rotate('service', '--purpose', 'ecdh', ...own, ...now);
  await until('the new ECDH key', async () => (await encryptionKeysOf(V)).ecdh.kid === kid);
  clock.advance(3);
  t.equal((await checkIn(await stack.book(), good)).result, 'OK');

  const other = stack.save('other.key', pemOf(generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey));
  const refusals = [
    [['--purpose', 'rsa', '--key', keyFile], 'expected an RSA key'],
    [['--purpose', 'signing', ...own, '--key', other], 'the certificate is for another key'],
    [['--purpose', 'signing', '--key', own[3]], 'no unencrypted PEM private key'],
    [['--purpose', 'storage'], "this server's keys are signing, rsa, ecdh"],
    [['--key', keyFile], 'needs --purpose'],
    [['--keep', '0'], /may need the old rsa key.*memory store.*--force/],
  ];
  for (const [args, stderr] of refusals) t.match(await rotate('service', ...args), { code: 2, stderr });
});

t.test('a rotation goes by what Redis holds', needsRedis, async (t) => {
  const [{ url: store }, provider] = await Promise.all([startRedis(t), otherProvider(t)]);
  const onRedis = await startStack(t, {
    service: { store, providers: [{ identity: provider.identity }] },
    decorator: { store, delayMinutes: 7 * 24 * 60 },
  });
  const rotateOn = (role, ...args) => run(['keys', 'rotate', '--config', onRedis.files[role], '--after', '0', ...args]);
  const keysOf = (role) => JSON.parse(readFileSync(path.join(onRedis.files[role], '../keys/keys.json'))).keys;

  await onRedis.book();
  const legs = [{ to: 'NL', arrival: new Date(Date.now() + 59.9 * 86_400_000).toISOString() }];
  await onRedis.api('POST', '/trips', { travellers: [{ familyName: 'Berg' }], legs });
  provider.answerCallback = () => [503];
  await submit(await provider.attempt(onRedis.V), 'no certificate');
  const before = [keysOf('decorator'), keysOf('service')];
  t.match(await Promise.all([rotateOn('decorator', '--keep', '60'), rotateOn('service', '--keep', '60')]), [
    { code: 2, stderr: /live bookings and trips \(2\) need the old signing key.*--force/ },
    { code: 2, stderr: /yet to take \(1\) need the old signing key[^;]*--force/ },
  ]);
  t.strictSame([keysOf('decorator'), keysOf('service')], before, 'nothing was changed');

  writeFileSync(onRedis.files.decorator, JSON.stringify({ ...onRedis.configs.decorator, delayMinutes: 0 }));
  const done = await Promise.all([rotateOn('decorator'), rotateOn('service', '--purpose', 'ecdh', '--keep', '0')]);
  t.match(done, [{ code: 0 }, { code: 0 }], 'no check-in is under way, so the ECDH key may go at once');
  const daysKept = keysOf('decorator').flatMap(({ retiredAt }) =>
    retiredAt ? Math.round((Date.parse(retiredAt) - Date.now()) / 86_400_000) : [],
  );
  t.strictSame(daysKept, [67, 68], 'a trip from before delayMinutes was lowered keeps its keys');
});
