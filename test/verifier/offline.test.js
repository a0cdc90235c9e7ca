// A device behind a cache that may alter, withhold, replay or cut off what the service publishes.
import path from 'node:path';
import { InputError, openVerifier } from 'dcc-validation/offline';
import t from 'tap';
import { signJwt } from '#identity/jwt';
import { KeyStore } from '#identity/keys/key-store';
import { createIssuer, DAY, date, iso, NOW, rule } from '../support/certificates.js';
import { run, until } from '../support/command.js';
import { claimsOf } from '../support/protocol.js';
import { at, cutOff, startUpstream } from '../support/upstreams/server.js';
import { batch, certificateBy, startPublisher, summary } from '../trust-data/publishing/support.js';

const [german, french] = await Promise.all([createIssuer(), createIssuer({ country: 'FR' })]);
const [good, revoked, later] = [1, 2, 3].map(() => certificateBy(german));
const revokedFrench = certificateBy(french);
const batches = [
  batch('DE', german.kid, 'SIGNATURE', [revoked.signature.subarray(0, 32)]),
  batch(
    'DE',
    german.kid,
    'UCI',
    Array.from({ length: 400 }, (_, number) => `${number}`),
  ),
  batch('FR', french.kid, 'COUNTRYCODEUCI', [`FR${revokedFrench.ci}`]),
];
const after = (days) => ({
  'not-before': [
    { plusTime: [{ var: 'external.validationClock' }, 0, 'day'] },
    { plusTime: [{ var: 'payload.v.0.dt' }, days, 'day'] },
  ],
});
const stack = await startPublisher(t, batches, ({ providers: [provider] }, save) => ({
  trust: [save('signers.pem', `${german.certificate}${french.certificate}`)],
  rules: [save('rules.json', rule({ Logic: { and: [after(14), { '!': [after(100)] }] } }))],
  providers: [
    { ...provider, rules: [save('own.json', rule({ Identifier: 'OWN', Category: 'Cruise', Logic: false }))] },
  ],
}));
const provider = stack.configs.service.providers[0].identity;

const cache = await startUpstream(t, async ({ url, headers: { 'if-none-match': tag = '' } }) => {
  const answer = await fetch(stack.V + url, { headers: { 'if-none-match': tag } });
  return {
    status: answer.status,
    headers: { etag: answer.headers.get('etag') ?? '' },
    body: Buffer.from(await answer.arrayBuffer()),
  };
});
t.beforeEach(() => {
  cache.intercept = undefined;
  cache.requests = [];
});

const open = (options) => openVerifier({ service: stack.V, downloadFrom: cache.url, ...options });
const says = async (device, { text }, options) => summary(await device.verify(text, options));
const bothOf = async (device) => [await says(device, good), await says(device, revoked)];
const WHOLE = ['OK', 'NOK REVOKED'];

async function synced(options) {
  const device = await open(options);
  await device.sync();
  return device;
}

const published = await (await fetch(`${stack.V}/trust-data`)).text();
const keys = await KeyStore.open(path.join(stack.files.service, '../keys'), ['signing'], { clock: Date.now });
t.teardown(() => keys.close());

/** Lets the cache answer with trust data that the service's key has signed, but that is changed. */
function serveSigned(changes, header = { typ: 'dcc-trust-data+jwt' }, key = keys.active('signing')) {
  const body = signJwt(key, { ...claimsOf(published), ...changes }, header);
  cache.intercept = at(/trust-data/, () => ({ body }));
}

t.test(
  'a stored copy works without the network, and a sync with nothing new is one request to the cache',
  async (t) => {
    const storage = new Map();
    const first = await open({ storage });
    t.equal(first.status(), undefined);
    t.equal(await says(first, good), 'CHK STALE');
    await synced({ storage });
    t.strictSame(await bothOf(first), WHOLE, "another tab's sync counts");

    cache.requests = [];
    const device = await open({ storage });
    t.strictSame(await bothOf(device), WHOLE);
    t.strictSame(cache.requests, []);
    t.match(device.status(), { syncedAt: Date, isStale: false, hasAllFilters: true, destinations: ['NL'] });
    await device.sync();
    t.strictSame(cache.requests, ['/trust-data']);
  },
);

t.test('the options', async (t) => {
  const device = await synced();
  const fresh = certificateBy(german, { dt: date(NOW - 3 * DAY) });
  const days = { acceptedFrom: date(NOW + 11 * DAY), acceptedUntil: date(NOW + 96 * DAY) };
  t.strictSame(await device.acceptedDays(fresh.text, { to: 'NL' }), days);
  t.strictSame(await device.acceptedDays(revoked.text, { to: 'NL' }), { acceptedFrom: null, acceptedUntil: null });
  t.equal(await says(device, good, { accept: ['t'] }), 'NOK WRONGCERT');
  t.match(await says(device, good, { departure: iso(NOW - 90 * DAY) }), /NOTYETVALIDONDATE/);
  t.match(JSON.stringify(await device.verify(revoked.text, { lang: 'de' })), /Zertifikat/);
  t.equal(await says(device, good, { to: 'NL', category: ['Cruise'] }), 'CHK NORULES');
  t.equal(await says(await synced({ provider }), good, { to: 'NL', category: ['Cruise'] }), 'NOK OWN');
  await t.rejects(synced({ provider: 'https://other.example' }), /this provider among its providers/);
  for (const mistake of [
    () => openVerifier({ service: 'validation.example' }),
    () => open({ providers: provider }),
    () => device.sync({ countries: ['Narnia'] }),
    () => device.verify(good.text, { birthDate: '1988' }),
    () => device.verify(Buffer.from(good.text)),
  ]) {
    await t.rejects(mistake, InputError);
  }
});

const flipped = (_request, _response, { body }) => ({
  body: body.fill(body.at(-20) === 65 ? 66 : 65, body.length - 20, body.length - 19),
});
const intercept = (pattern, change) => () => (cache.intercept = at(pattern, change));

t.test('a first sync that meets a fault leaves no verdict but CHK', async (t) => {
  for (const [code, fault, options] of [
    ['ALTERED', intercept(/trust-data/, flipped)],
    ['ALTERED', intercept(/trust-data/, () => ({ body: '<html>Please log in</html>' }))],
    ['ALTERED', () => serveSigned({}, { typ: 'JWT' })],
    ['ALTERED', () => serveSigned({}, undefined, { ...keys.active('signing'), privateKey: german.key })],
    ['ALTERED', () => serveSigned({}), { provider }],
    ['UNKNOWN_VERSION', () => serveSigned({ version: 2 })],
    ['ALTERED', intercept(/slices/, flipped)],
    ['ALTERED', intercept(/slices/, () => ({ body: '' }))],
    ['ALTERED', intercept(/slices/, () => ({ body: Buffer.alloc(1e6) }))],
    ['WITHHELD', intercept(/slices/, () => ({ status: 404 }))],
    ['UNREACHABLE', intercept(/trust-data/, () => ({ status: 304 }))],
    ['UNREACHABLE', intercept(/slices/, cutOff)],
    [
      'STORAGE',
      () => (cache.intercept = undefined),
      { storage: Object.assign(new Map(), { set: () => Promise.reject(new Error('full')) }) },
    ],
  ]) {
    fault();
    const device = await open(options);
    await t.rejects(device.sync(), { name: 'SyncError', code });
    t.strictSame(await bothOf(device), ['CHK STALE', 'CHK STALE']);
  }
});

t.test('stale data, data from the future and incomplete data give CHK', async (t) => {
  for (const [changes, expected, options] of [
    [{ staleAt: NOW - 1 }, 'CHK STALE'],
    [{ iat: NOW + DAY }, 'CHK STALE'],
    [{ incomplete: [{ data: 'revocations', country: 'DE' }] }, 'CHK INCOMPLETE'],
    [{ provider: { identity: provider, rules: [], staleAt: 0 } }, 'CHK STALE', { provider }],
  ]) {
    serveSigned(changes);
    const device = await synced(options);
    t.equal(await says(device, good, { to: 'NL' }), expected);
    t.equal(device.status().isStale, expected === 'CHK STALE');
  }
});

t.test('damage to the storage gives CHK, until the next sync', async (t) => {
  const storage = new Map();
  await synced({ storage });
  for (const kind of [' file ', ' record ']) {
    for (const [key, bytes] of storage) if (key.includes(kind)) bytes[bytes.length >> 1] ^= 1;
    cache.intercept = () => ({ status: 503 });
    const device = await open({ storage });
    t.match(await bothOf(device), [/^CHK/, /^CHK/], kind);
    cache.intercept = undefined;
    await device.sync();
    cache.intercept = () => ({ status: 503 });
    t.strictSame(await bothOf(device), WHOLE, kind);
  }
});

t.test('from 50 MB on, the chosen countries are stored and the others are downloaded when needed', async (t) => {
  const large = { revocations: claimsOf(published).revocations.map((list) => ({ ...list, bytes: 25e6 })) };
  const storage = new Map();
  const device = await open({ storage });
  serveSigned(large);
  await device.sync({ countries: ['de'] });
  await device.sync();
  t.match(device.status(), { hasAllFilters: false, countries: ['DE'], filterBytes: { DE: 25e6, FR: 25e6 } });
  cache.intercept = () => ({ status: 503 });
  t.strictSame([...(await bothOf(device)), await says(device, revokedFrench)], [...WHOLE, 'CHK REVOKED']);
  cache.intercept = at(/slices/, flipped);
  t.equal(await says(device, revokedFrench), 'CHK REVOKED');
  cache.intercept = undefined;
  const stored = [...storage.keys()];
  t.strictSame([await says(device, revokedFrench), await says(device, certificateBy(french))], ['NOK REVOKED', 'OK']);
  t.strictSame([...storage.keys()], stored, 'what a certificate needed is not stored');
});

t.test('a new revocation comes whole or not at all, and is not undone by older data', async (t) => {
  const storage = new Map();
  const device = await synced({ storage });
  const size = storage.size;
  await stack.replaceBatches([...batches, batch('DE', german.kid, 'UCI', [later.ci])]);

  let allowed = 1;
  cache.intercept = at(/slices/, (...answer) => (allowed-- > 0 ? undefined : cutOff(...answer)));
  await t.rejects(device.sync(), { code: 'UNREACHABLE' });
  await t.rejects(device.sync({ signal: AbortSignal.abort() }), { name: 'AbortError' });
  for (const each of [device, await open({ storage })])
    t.strictSame([...(await bothOf(each)), await says(each, later)], [...WHOLE, 'OK']);

  cache.intercept = undefined;
  cache.requests = [];
  await device.sync();
  t.equal(await says(device, later), 'NOK REVOKED');
  t.match(cache.requests.join(' '), /^\/trust-data \/revocation\/slices\/[\w-]{43}$/, 'only the one changed chunk');
  t.equal(storage.size, size, 'what was replaced is deleted');

  cache.intercept = at(/trust-data/, () => ({ body: published }));
  await t.rejects((await open({ storage })).sync(), { code: 'OLDER' });
  t.equal(await says(device, later), 'NOK REVOKED');
});

t.test('a copy survives the rotation of its key, and is dropped once that key is withdrawn', async (t) => {
  const leaked = keys.active('signing');
  keys.close();
  async function rotate(...args) {
    const kid = async () => (await fetch(`${stack.V}/trust-data`)).text().then((jws) => jws.split('.')[0]);
    const before = await kid();
    const config = ['--config', stack.files.service];
    const { code, stderr } = await run(['keys', 'rotate', ...config, '--purpose', 'signing', '--after', '0', ...args]);
    t.equal(code, 0, stderr);
    await until('a new signature', async () => (await kid()) !== before);
  }
  const storage = new Map();
  const forged = { ...claimsOf(published), revocations: [], iat: NOW + 1800, staleAt: NOW + 900 * DAY };
  const body = signJwt(leaked, forged, { typ: 'dcc-trust-data+jwt' });
  const holdBack = at(/trust-data/, () => ({ status: 304 }));
  const honest = await synced();
  cache.intercept = at(/trust-data/, () => ({ body, headers: { etag: '"forged"' } }));
  const [device, otherTab] = [await synced({ storage }), await open({ storage })];
  t.equal(await says(device, revoked), 'OK', 'whoever has the key can sign anything');

  await rotate();
  cache.intercept = () => ({ status: 503 });
  await t.rejects(honest.sync(), { code: 'UNREACHABLE' });
  t.strictSame(await bothOf(honest), WHOLE);

  await rotate('--keep', '0', '--force');
  cache.intercept = holdBack;
  await t.rejects(device.sync(), { code: 'UNREACHABLE' });
  for (const each of [device, otherTab, await open({ storage })]) t.equal(await says(each, revoked), 'CHK STALE');

  cache.intercept = undefined;
  for (const each of [device, honest]) {
    await each.sync();
    t.strictSame(await bothOf(each), WHOLE);
  }
});
