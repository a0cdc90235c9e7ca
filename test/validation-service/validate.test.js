import { constants, randomUUID } from 'node:crypto';
import { importX509, jwtVerify } from 'jose';
import t from 'tap';
import { keysNamed } from '#identity/document';
import { ECDH_GCM, RSA_CBC, RSA_GCM } from '#shared/protocol/schemes';
import { DAY, iso, issue, NOW, rule, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import {
  begin,
  call,
  checkIn,
  claimsOf,
  detailOf,
  getJson,
  outcome,
  seal,
  send,
  submit,
  walletKey,
} from '../support/protocol.js';
import { prepareStack, startStack } from '../support/stack.js';
import { CONDITIONS, movableClock, otherProvider } from '../support/stand-ins.js';

const clock = movableClock();
const other = await otherProvider(t, clock.seconds);
const { V, D, issuer, book, statusOf } = await startStack(t, {
  clock,
  service: ({ providers }) => ({
    schemes: [ECDH_GCM, RSA_GCM, RSA_CBC],
    providers: [...providers, { identity: other.identity }],
  }),
});
const good = issue(issuer, vaccination()).text;
const fresh = async (options) => begin(await book(), options);
const flipLast = (bytes) => Buffer.concat([bytes.subarray(0, -1), Buffer.of(bytes.at(-1) ^ 1)]);
const flipFirst = (bytes) => Buffer.concat([Buffer.of(bytes[0] ^ 1), bytes.subarray(1)]);

t.test('each scheme, with the ciphertext or the plaintext signed', async (t) => {
  for (const scheme of [ECDH_GCM, RSA_GCM, RSA_CBC]) {
    for (const signPlaintext of [false, true]) {
      t.equal((await checkIn(await book(), good, { scheme, signPlaintext })).result, 'OK', scheme);
    }
  }
});

t.test("each kind of wallet's signature", async (t) => {
  const rsa = walletKey('rsa', { modulusLength: 2048 });
  const pem = walletKey();
  for (const options of [
    { signing: { dsaEncoding: 'ieee-p1363' } },
    { key: { ...pem, pubKey: pem.publicKey.export({ type: 'spki', format: 'pem' }).replaceAll('\n', '\r\n') } },
    { key: rsa, sigAlg: 'SHA256withRSA' },
    { key: rsa, sigAlg: 'SHA256withRSA/PSS', signing: { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 } },
  ]) {
    t.equal((await checkIn(await book(), good, options)).result, 'OK');
  }
});

t.test('a refusal leaves the token unused', async (t) => {
  const attempt = await fresh();
  const changed = async (changes, options) => ({ ...(await seal(attempt, good, options)), ...changes });
  const offCurve = Buffer.alloc(65, 4).toString('base64');
  for (const [expected, what, body] of [
    ['422 wrong-signature', 'another wallet', seal({ ...attempt, key: walletKey() }, good)],
    ['422 wrong-signature', 'a sigAlg for RSA', changed({ sigAlg: 'SHA256withRSA' })],
    ['422 wrong-signature', 'a signature that is none', changed({ sig: 'AAAA' })],
    ['422 undecryptable', 'another nonce', seal({ ...attempt, nonce: Buffer.alloc(16) }, good)],
    ['422 undecryptable', 'another access token', seal({ ...attempt, token: 'x' }, good)],
    ['422 undecryptable', 'a changed ECDH ciphertext', seal(attempt, good, { alter: flipFirst })],
    ['422 undecryptable', 'a changed RSA ciphertext', seal(attempt, good, { scheme: RSA_GCM, alter: flipFirst })],
    [
      '422 undecryptable',
      'a short tag',
      seal(attempt, good, { scheme: RSA_GCM, alter: (bytes) => bytes.subarray(0, -12) }),
    ],
    ['422 undecryptable', 'a point off the curve', changed({ encKey: offCurve })],
    ['422 undecryptable', 'a key that is not wrapped', changed({ encKey: 'AAAA' }, { scheme: RSA_GCM })],
    ['422 unknown-key', "another scheme's key", changed({ kid: attempt.keys.rsa.kid })],
    ['422 unknown-scheme', 'an unknown scheme', changed({ encScheme: 'constructor' })],
    ['400 malformed-request', 'a missing member', changed({ dcc: undefined })],
    ['400 malformed-request', 'a number', changed({ sig: 7 })],
    ['400 malformed-request', 'no base64', changed({ dcc: '%%%' })],
    ['400 malformed-request', 'broken JSON', '{"kid":'],
    ['400 malformed-request', 'null', 'null'],
    ['413 body-too-large', 'a long body', changed({ dcc: 'A'.repeat(33_000) })],
  ]) {
    t.equal(await outcome(send(attempt, body)), expected, what);
  }
  t.equal(await outcome(call(attempt.claims.aud, attempt.token, { method: 'POST' })), '400 malformed-request');
  t.equal(await outcome(send(attempt, changed({ unknownMember: 1 }))), '200');
});

t.test('CBC gives one answer to all that could be a guess at the padding', async (t) => {
  const attempt = await fresh();
  const scheme = RSA_CBC;
  const bodies = [
    seal(attempt, good, { scheme, alter: flipLast }),
    seal(attempt, good, { scheme, alter: flipFirst }),
    seal(attempt, `${good.slice(0, 200)}abc`, { scheme }),
    seal({ ...attempt, key: walletKey() }, good, { scheme }),
  ];
  const answers = await Promise.all(bodies.map(async (body) => (await send(attempt, body)).text()));
  t.equal(new Set(answers).size, 1);
  t.match(JSON.parse(answers[0]), { status: 422, code: 'undecryptable' });
});

t.test('an access token gets one verdict', async (t) => {
  const attempt = await fresh();
  const body = await seal(attempt, 'no certificate', { scheme: RSA_GCM });
  const outcomes = await Promise.all(Array.from({ length: 12 }, () => outcome(send(attempt, body))));
  t.strictSame(outcomes.sort(), ['200', ...Array(11).fill('410 session-gone')]);

  const first = await other.attempt(V);
  await submit(first, 'no certificate');
  await other.backend('DELETE', `${V}/initialize/${first.claims.sub}`);
  const second = await other.attempt(V, { sub: first.claims.sub });
  const resigned = {
    ...second,
    token: first.token.replace(/.$/, (last) => String.fromCharCode(last.charCodeAt(0) + 1)),
  };
  for (const old of [{ ...second, token: first.token }, resigned]) {
    t.equal(await outcome(send(old, seal(old, good))), '410 session-gone', 'also in a later session');
  }
  t.equal((await submit(second, good)).result, 'OK');
});

t.test('a newer access token replaces the older', async (t) => {
  const [booking, key] = [await book(), walletKey()];
  const [older, newer] = [await begin(booking, { key }), await begin(booking, { key })];
  const mixed = { ...newer, token: older.token };
  t.equal(await outcome(send(mixed, seal(mixed, good))), '410 session-gone');
  t.equal((await submit(newer, good)).result, 'OK');
});

t.test('tokens that are refused', async (t) => {
  const attempt = await other.attempt(V);
  const { claims } = attempt;
  const [header, payload, signature] = attempt.token.split('.');
  const segment = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const now = clock.seconds();
  for (const [what, token] of Object.entries({
    nothing: '',
    'no JWT': 'a.b.c',
    unsigned: `${segment({ alg: 'none', kid: other.signers[0].kid })}.${payload}.`,
    edited: `${header}.${segment({ ...claimsOf(attempt.token), t: 1 })}.${signature}`,
    "an alg that is not its key's": other.token(claims, { alg: 'RS256' }),
    'an unknown kid': other.token(claims, { kid: 'AAAAAAAAAAA=' }),
    expired: other.token({ ...claims, exp: now - 90 }),
    endless: other.token({ ...claims, exp: undefined }),
    'with an iat that is no time': other.token({ ...claims, iat: { valueOf: 1, toString: 1 } }),
    'from the future': other.token({ ...claims, iat: now + 300 }),
    "in another provider's name": other.token({ ...claims, iss: `${D}/identity` }),
    'of no provider': other.token({ ...claims, iss: 'https://unknown.example/identity' }),
    'for another subject': other.token({ ...claims, sub: 'another' }),
    'for another route': other.token({ ...claims, aud: `${V}/status/${claims.sub}` }),
    'for any route': other.token({ ...claims, aud: undefined }),
  })) {
    t.equal(await outcome(send({ ...attempt, token }, seal({ ...attempt, token }, good))), '401 invalid-token', what);
  }
  const late = { ...attempt, token: other.token({ ...claims, exp: clock.seconds() - 20 }) };
  t.equal((await submit(late, good)).result, 'OK', 'clocks may differ by a minute');
});

t.test('malformed conditions name their member', async (t) => {
  const attempt = await other.attempt(V);
  for (const [member, changes] of [
    ['t', { t: 3 }],
    ['vc', { vc: undefined }],
    ['vc.validTo', { vc: { ...CONDITIONS, validTo: '2027-01-01T10:00:00' } }],
    ['vc.validationClock', { vc: { ...CONDITIONS, validationClock: null } }],
    ['vc.coa', { vc: { ...CONDITIONS, coa: '' } }],
    ['vc.type', { vc: { ...CONDITIONS, type: 'v' } }],
    ['vc.hash', { t: 0 }],
  ]) {
    const odd = { ...attempt, token: other.token({ ...attempt.claims, ...changes }) };
    t.equal(await outcome(send(odd, seal(odd, good))), '400 invalid-conditions');
    t.match(await detailOf(send(odd, seal(odd, good))), ` ${member}: `);
  }
});

t.test('result tokens', async (t) => {
  const [jwk] = keysNamed(await getJson(V), 'ValidationServiceSignKey');
  const key = await importX509(`-----BEGIN CERTIFICATE-----\n${jwk.x5c[0]}\n-----END CERTIFICATE-----`, 'ES256');
  const open = async (token) => (await jwtVerify(token, key, { issuer: V, audience: `${D}/identity` })).payload;

  const booking = await book({ categories: ['Größe > Maß? ~ÿÿÿ 😀'], trip: { arrival: iso(NOW + 3 * DAY) } });
  const { resultToken } = await checkIn(booking, issue(issuer, vaccination({ dn: 1 })).text);
  const { resultToken: providers, confirmation } = await statusOf(booking);
  const forWallet = await open(resultToken);
  t.match(forWallet, { result: 'CHK', sub: booking.subject, exp: NOW + 3 * DAY, confirmation });
  const { Identifier: identifier, Description } = rule();
  t.strictSame(
    forWallet.results.find((check) => check.identifier === identifier),
    { identifier, result: 'NOK', type: 'DestinationAcceptance', details: Description[0].desc },
  );
  t.strictSame(await open(providers), { ...forWallet, results: [] });
  t.strictSame(Object.keys(await open(confirmation)).sort(), [
    'aud',
    'category',
    'exp',
    'iat',
    'iss',
    'jti',
    'result',
    'sub',
  ]);
  for (const token of [resultToken, providers, confirmation]) t.notMatch(token.replace(/[^.]*$/, ''), /[-_]/);

  const past = await checkIn(await book({ trip: { departure: null, arrival: iso(NOW - 60) } }), good);
  t.equal(past.exp, past.iat + DAY, 'they last a day at least');
  const distant = await checkIn(await book({ trip: { arrival: '2100-01-01T00:00:00Z' } }), good);
  t.equal(distant.exp, 2 ** 31 - 1);
});

t.test('a session lasts an hour', async (t) => {
  const attempt = await other.attempt(V, { exp: clock.seconds() + DAY });
  clock.advance(3601);
  t.equal(await outcome(send(attempt, seal(attempt, good))), '410 session-gone');
});

t.test('by default CBC is off, and nothing is judged before every source has loaded', async (t) => {
  const missing = `${V}/${randomUUID()}`;
  const stack = await prepareStack(t, { service: ({ trust }) => ({ trust: [...trust, missing] }) });
  await Promise.all([stack.start('service', { ready: false }), stack.start('decorator')]);
  const attempt = await begin(await stack.book());
  t.equal(await outcome(send(attempt, seal(attempt, good, { scheme: RSA_CBC }))), '422 unknown-scheme');
  t.equal(await outcome(send(attempt, seal(attempt, good))), '503 not-ready');
  const cause = () => detailOf(fetch(`${stack.V}/health/ready`));
  t.ok(await until('the cause', async () => /trust\[1\] has not loaded.*404/.test(await cause())));
});
