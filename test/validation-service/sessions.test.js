import { constants, randomUUID, X509Certificate } from 'node:crypto';
import t from 'tap';
import { keysNamed } from '#identity/document';
import { kidOf } from '#identity/kid';
import { createIssuer, issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { freePort } from '../support/ports.js';
import {
  begin,
  call,
  claimsOf,
  getJson,
  outcome,
  publicKeyOf,
  seal,
  send,
  submit,
  walletKey,
} from '../support/protocol.js';
import { startStack } from '../support/stack.js';
import { jwt, movableClock, otherProvider } from '../support/stand-ins.js';

/** A P-256 "key" that Node parses, and then dies of. */
const AT_INFINITY = Buffer.from('3019301306072a8648ce3d020106082a8648ce3d03010703020000', 'hex');

const clock = movableClock();
const [other, legacy, secondLegacy] = await Promise.all([1, 2, 3].map(() => otherProvider(t, clock.seconds)));
const absent = `http://127.0.0.1:${await freePort()}/identity`;
const { V, issuer, book } = await startStack(t, {
  clock,
  service: ({ providers }) => ({
    providers: [
      ...providers,
      { identity: other.identity },
      { identity: absent },
      ...[secondLegacy, legacy].map(({ identity }) => ({ identity, legacyTokens: true })),
    ],
  }),
});
const good = issue(issuer, vaccination()).text;
const initialize = (provider, sub, changes, init) =>
  provider.backend('PUT', `${V}/initialize/${sub}`, { body: provider.session(changes), ...init });
const status = (provider, sub) => provider.backend('GET', `${V}/status/${sub}`);
const end = (provider, sub) => provider.backend('DELETE', `${V}/initialize/${sub}`);

t.test('the identity documents', async (t) => {
  const response = await fetch(V);
  t.equal(response.headers.get('etag'), null);
  const document = await response.json();
  t.strictSame(await getJson(`${V}/identity`), document);
  t.strictSame(Object.keys(document), ['id', 'verificationMethod']);
  const encryptionKeys = document.verificationMethod.filter(({ publicKeyJwk }) => publicKeyJwk?.use === 'enc');
  t.strictSame(
    encryptionKeys.map(({ publicKeyJwk }) => publicKeyOf(publicKeyJwk).asymmetricKeyDetails.modulusLength),
    [3072],
  );

  const schemes = await getJson(`${V}/identity/verificationMethod/DccEncryptionScheme2021`);
  const [[ecdhId], [rsaId]] = schemes.verificationMethod.map(({ verificationMethods }) => verificationMethods);
  t.equal(rsaId, encryptionKeys[0].id);
  t.match((await getJson(ecdhId)).verificationMethod, [{ id: ecdhId, publicKeyJwk: { use: 'enc', alg: 'ECDH-ES' } }]);

  t.equal((await getJson(`${V}/identity/verificationMethod/ValidationServiceSignKey`)).verificationMethod.length, 1);
  for (const part of ['service', 'constructor', 'verificationMethod/Nothing']) {
    t.equal(await outcome(fetch(`${V}/identity/${part}`)), '404 not-found');
  }
});

t.test('PUT /initialize', async (t) => {
  const response = await initialize(other, 'a%2Fb%20%C3%BC');
  t.equal(response.status, 201);
  const { exp, ...session } = await response.json();
  t.strictSame(session, { sub: 'a/b ü', subject: 'a/b ü', aud: `${V}/validate/a%2Fb%20%C3%BC` });
  t.ok(exp > clock.seconds() + 3000 && exp <= clock.seconds() + 3600);

  const document = await getJson(V);
  const [[encKey], [signKey]] = ['Enc', 'Sign'].map((name) => keysNamed(document, `ValidationService${name}Key`));
  const headers = { 'x-crypto-enc': 'true', 'x-crypto-sig': 'true' };
  t.match(await (await initialize(other, 'keys', {}, { headers })).json(), { encKey, signKey, sigKey: signKey });

  for (const [expected, changes] of [
    ['400 unusable-key', { pubKey: 'AAAA' }],
    ['400 unusable-key', { pubKey: walletKey('ec', { namedCurve: 'P-384' }).pubKey }],
    ['400 unusable-key', { pubKey: walletKey('rsa', { modulusLength: 1024 }).pubKey }],
    ['400 unusable-key', { pubKey: `${walletKey().pubKey.slice(0, -12)}AAAAAAAAAA==` }],
    ['400 unusable-key', { pubKey: AT_INFINITY.toString('base64') }],
    ['400 malformed-request', { nonce: 'AAAA' }],
    ['400 malformed-request', { nonce: undefined }],
    ['400 foreign-callback', { callback: `${legacy.url}/callback` }],
    ['400 foreign-callback', { callback: `blob:${other.url}/callback` }],
    ['400 foreign-callback', { callback: '/callback' }],
    ['400 foreign-callback', { callback: `${other.url}@${new URL(legacy.url).host}/callback` }],
    ['400 foreign-callback', { callback: other.url.replace('//', '//user:password@') }],
    ['201', { callback: other.url.toUpperCase() }],
    ['201', { callback: null, keyType: 'ES256', alg: 'ES256' }],
  ]) {
    t.equal(await outcome(initialize(other, 'sub', changes)), expected, JSON.stringify(changes).slice(0, 40));
  }
  t.equal(await outcome(initialize(other, 'x'.repeat(201))), '400 malformed-request');
});

t.test('from waiting to OK, which is final', async (t) => {
  const sub = randomUUID();
  t.equal(await outcome(status(other, sub)), '410 session-gone');
  t.equal(await outcome(end(other, sub)), '204');

  const cancelled = await other.attempt(V, { sub });
  t.equal(await outcome(status(other, sub)), '204');
  t.equal(await outcome(end(other, sub)), '204');
  t.equal(await outcome(status(other, sub)), '410 session-gone');
  t.equal(await outcome(send(cancelled, seal(cancelled, good))), '410 session-gone');

  await submit(await other.attempt(V, { sub }), 'no certificate');
  t.hasStrict(claimsOf(await (await status(other, sub)).text()), { result: 'NOK', aud: other.identity });
  const last = await other.attempt(V, { sub });
  t.equal(await outcome(status(other, sub)), '204');
  await submit(last, good);
  t.equal(await outcome(initialize(other, sub)), '409 already-ok');
  t.equal(await outcome(end(other, sub)), '409 already-ok');
  t.equal(claimsOf(await (await status(other, sub)).text()).result, 'OK');
});

t.test('a session belongs to its provider, and only backend tokens reach it', async (t) => {
  const booking = await book();
  const attempt = await begin(booking);
  const { subject } = booking;
  t.equal(await outcome(status(other, subject)), '410 session-gone');
  await initialize(other, subject);
  await end(other, subject);
  for (const token of [booking.qr.token, attempt.token]) {
    for (const [method, route] of [
      ['PUT', 'initialize'],
      ['DELETE', 'initialize'],
      ['GET', 'status'],
    ]) {
      t.equal(await outcome(call(`${V}/${route}/${subject}`, token, { method })), '401 invalid-token');
    }
  }
  t.equal((await submit(attempt, good)).result, 'OK');
});

t.test("the EU decorator's tokens need legacyTokens", async (t) => {
  const claims = { iss: 'Validation Decorator Service', aud: undefined, iat: undefined };
  t.equal(await outcome(initialize(other, 'eu', {}, { claims })), '401 invalid-token');
  t.equal(await outcome(initialize(other, 'eu', {}, { claims: { aud: undefined } })), '401 invalid-token');
  const attempt = await legacy.attempt(V, { iss: claims.iss }, claims);
  t.equal(await outcome(call(`${V}/status/${attempt.claims.sub}`, attempt.token)), '401 invalid-token');
  t.hasStrict(await submit(attempt, good), { result: 'OK', aud: legacy.identity });

  secondLegacy.signers.unshift(legacy.signers[0]);
  clock.advance(3601);
  await initialize(secondLegacy, 'refresh');
  t.equal(
    await outcome(initialize(legacy, 'eu', {}, { claims })),
    '401 invalid-token',
    "a key that two publish is nobody's",
  );
});

t.test('two keys may share a kid, within a provider and between providers', async (t) => {
  const [first, second, third] = await Promise.all(
    [1, 2, 3].map(async () => ({ ...(await createIssuer()), kid: 'same' })),
  );
  [legacy.signers, secondLegacy.signers] = [[first, second], [third]];
  clock.advance(3);
  const claims = { iss: 'Some airline', aud: undefined };
  for (const provider of [legacy, secondLegacy]) {
    t.equal((await submit(await provider.attempt(V, { iss: claims.iss }, claims), good)).aud, provider.identity);
  }
  t.equal(
    await outcome(call(`${V}/status/a`, jwt(first, { ...claims, sub: 'a', exp: clock.seconds() + 60 }))),
    '410 session-gone',
  );
});

t.test("a provider's keys are cached, and asked for again after a pause", async (t) => {
  const fetches = () => other.requests.filter(({ url }) => url === '/identity').length;
  await initialize(other, 'warm');
  const before = fetches();
  await Promise.all([1, 2, 3].map((n) => initialize(other, `known-${n}`)));
  t.equal(fetches(), before);

  clock.advance(3);
  const unknown = (n) => call(`${V}/status/a`, other.token({ sub: 'a' }, { kid: `unknown ${n}` }));
  t.strictSame(await Promise.all([1, 2, 3, 4].map((n) => outcome(unknown(n)))), Array(4).fill('401 invalid-token'));
  t.equal(fetches(), before + 1);

  const [old] = other.signers;
  other.signers = [await createIssuer({ keyType: 'rsa' })];
  clock.advance(3);
  const claims = { sub: 'a', aud: `${V}/status/a` };
  const pss = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
  for (const token of [other.token(claims, { alg: 'RS256' }, {}), other.token(claims, { alg: 'PS256' }, pss)]) {
    t.equal(await outcome(call(claims.aud, token)), '410 session-gone', 'a new key works');
  }
  const rsa = other.signers.splice(0, 1, old);
  const withdrawn = other.token(claims);
  other.signers = rsa;
  t.equal(await outcome(call(claims.aud, withdrawn)), '401 invalid-token', 'a withdrawn one does not');
  other.signers = [old];
  clock.advance(3);

  t.equal(await outcome(call(claims.aud, other.token({ ...claims, iss: absent }))), '503 peer-unavailable');
});

t.test('a callback is tried until it is taken, and follows no redirect', async (t) => {
  const answers = [[503], [307, '', { location: `${legacy.url}/elsewhere` }], [200]];
  const attempt = await other.attempt(V);
  const { sub } = attempt.claims;
  other.answerCallback = ({ url }) => (url.endsWith(sub) ? answers.shift() : [200]);
  await submit(attempt, 'no certificate');
  await until('three callbacks', () => !answers.length);

  const callbacks = other.callbacksFor(sub);
  t.equal(callbacks.length, 3);
  t.equal(callbacks[2].headers['content-type'], 'application/jwt');
  t.equal(callbacks[2].body, await (await status(other, sub)).text());
  t.strictSame(claimsOf(callbacks[2].body).results, []);
  t.notOk(legacy.requests.some(({ url }) => url === '/elsewhere'));
});

t.test('a verdict is still delivered, to its own URL, after its session was replaced or ended', async (t) => {
  const sub = randomUUID();
  other.answerCallback = ({ url }) => [url.includes(sub) ? 503 : 200];
  const { confirmation } = await submit(await other.attempt(V, { sub }), 'no certificate');
  await initialize(other, sub, { callback: `${other.url}/next/${sub}` });
  await end(other, sub);
  const listed = await other.backend('GET', `${V}/status/${sub}`, { headers: { 'x-list-verdicts': 'true' } });
  const [{ callback, token }] = await listed.json();
  t.strictSame([callback, claimsOf(token).confirmation], [`${other.url}/callback/${sub}`, confirmation]);

  const refused = other.callbacksFor(sub).length;
  other.answerCallback = () => [200];
  clock.advance(10);
  t.equal((await until('another callback', () => other.callbacksFor(sub)[refused])).body, token);
});

t.test('only the access token with the announced jti can use a session', async (t) => {
  const attempt = await other.attempt(V);
  const { sub, jti } = attempt.claims;
  const wallet = { pubKey: attempt.key.pubKey, nonce: attempt.nonce.toString('base64') };
  for (const [body, headers] of [[{ ...wallet, jti: 'another' }], [wallet, { 'x-jti': 'another' }]]) {
    await initialize(other, sub, body, { headers });
    t.equal(await outcome(send(attempt, seal(attempt, good))), '410 session-gone');
  }
  await initialize(other, sub, wallet, { headers: { 'x-jti': jti, 'x-earlier-jtis': 'first second' } });
  await initialize(other, sub, {}, { headers: { 'x-jti': 'second' } });
  t.equal((await submit(attempt, good)).result, 'OK', 'and an earlier attempt that comes late does not replace it');
});

t.test("a provider's key that is no key is passed over", async (t) => {
  const { raw, publicKey } = other.signers[0].certificate;
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  const at = raw.indexOf(spki);
  const spoilt = Buffer.concat([raw.subarray(0, at), AT_INFINITY, raw.subarray(at + spki.length)]);
  // The certificate and its signed part each begin with a length. Long forms keep their width.
  for (const offset of [2, 6]) {
    const width = spoilt[offset - 1] & 0x7f;
    spoilt.writeUIntBE(spoilt.readUIntBE(offset, width) - spki.length + AT_INFINITY.length, offset, width);
  }
  const certificate = new X509Certificate(spoilt);
  other.signers = [{ ...other.signers[0], certificate, kid: kidOf(spoilt) }];
  clock.advance(3);
  t.equal(await outcome(status(other, 'a')), '401 invalid-token');
});
