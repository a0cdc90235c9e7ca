import { readFileSync, writeFileSync } from 'node:fs';
import t from 'tap';
import { DAY, iso, NOW } from '../../support/certificates.js';
import { startGateway } from '../../support/upstreams/gateway.js';
import { at, cutOff } from '../../support/upstreams/server.js';
import { batch, cachedSource, failsWith, KID } from './support.js';

// Failed downloads pause before they are tried again.
t.jobs = 4;

const namesOf = (count) => Array.from({ length: count }, (_, index) => `certificate ${index}`);
const A_BATCH = /revocation-list\/./;

async function start(t, options) {
  const gateway = await startGateway(t, options);
  await gateway.onboard('DE');
  const source = cachedSource('revocations', gateway.source);
  const revokedOf = (names) => source.refresh().then(() => source.revokedOf(names));
  return { gateway, source, revokedOf };
}

async function ageBy(days, { cache }) {
  const file = cache.pathOf(await cache.latest(), 'status.json');
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file)), checkedAt: (NOW - days * DAY) * 1000 }));
}

t.test('no batch is lost where equal dates cross the edge of a page', async (t) => {
  const { gateway, source, revokedOf } = await start(t, { pageSize: 5 });
  const seconds = [0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 9, 9, 9, 9, 10, 10, 30];
  const names = namesOf(seconds.length);
  for (const [index, name] of names.entries()) gateway.addBatch(batch([name]), { date: NOW - 500 + seconds[index] });
  t.same(await revokedOf(names), names);
  t.same((await source.held()).refused, []);
  t.equal(gateway.requests.filter((url) => A_BATCH.test(url)).length, names.length, 'each is downloaded once');

  gateway.addBatch(batch(['same second']), { date: NOW - 470 });
  gateway.addBatch(batch(['shown late']), { date: NOW - 475 });
  gateway.requests.length = 0;
  t.same(await revokedOf(['same second', 'shown late', 'valid']), ['same second', 'shown late']);
  t.equal(gateway.requests.filter((url) => A_BATCH.test(url)).length, 2);
});

t.test('more equal dates than fit on a page are reported, and later batches still load', async (t) => {
  const { gateway, source, revokedOf } = await start(t, { pageSize: 3 });
  const names = namesOf(4);
  for (const name of names) gateway.addBatch(batch([name]), { date: NOW - 500 });
  gateway.addBatch(batch(['later']), { date: NOW - 100 });
  t.same(await revokedOf([...names, 'later']), [...names.slice(0, 3), 'later']);
  t.same((await source.refresh()).refused, [
    `batches may be missing: more than a page of them are dated ${iso(NOW - 500)}`,
  ]);
});

t.test('batches are added and deleted', async (t) => {
  const { gateway, revokedOf } = await start(t);
  t.same(await revokedOf(['a']), [], 'a gateway without batches answers 204');
  const full = namesOf(999);
  gateway.addBatch(batch(full, { kid: null, entries: [...batch(full).entries, { hash: null }] }));
  const [a] = ['a', 'b'].map((name) => gateway.addBatch(batch([name])));
  gateway.addBatch(batch(['expired'], { expires: iso(NOW - 10) }));
  t.same(await revokedOf([...full, 'a', 'b', 'expired']), [...full, 'a', 'b']);

  gateway.deleteBatch(a);
  const c = gateway.addBatch(batch(['c']));
  gateway.intercept = at(/trustList/, () => gateway.deleteBatch(c));
  t.same(await revokedOf(['a', 'b', 'c']), ['b'], 'one that is deleted after it was listed answers 410');
  t.ok(gateway.requests.includes(`/revocation-list/${c}`));
});

t.test('a batch dated in the future does not stop those after it', async (t) => {
  const { gateway, revokedOf } = await start(t);
  gateway.addBatch(batch(['a']), { date: NOW + DAY });
  await revokedOf([]);
  gateway.addBatch(batch(['b']));
  t.same(await revokedOf(['a', 'b']), ['a', 'b']);
});

t.test('after a long outage, deletions that the gateway has forgotten are found', async (t) => {
  const { gateway, source, revokedOf } = await start(t);
  const [a] = ['a', 'b'].map((name) => gateway.addBatch(batch([name]), { date: NOW - 30 * DAY }));
  await source.refresh();
  await ageBy(20, source);
  const { batches } = gateway;
  gateway.batches = new Map();
  await failsWith(t, source, /turned up empty/);
  gateway.batches = batches;
  batches.delete(a);
  t.same(await revokedOf(['a', 'b']), ['b']);
});

t.test('an unusable batch touches only its country, and is tried until it is usable or deleted', async (t) => {
  const { gateway, source, revokedOf } = await start(t);
  const { upload: french } = await gateway.onboard('FR');
  const date = NOW - 5000;
  gateway.addBatch(batch(['x']), { upload: french, date });
  const deleted = [
    gateway.addBatch(batch(['y']), { country: 'FR', upload: french, date }),
    gateway.addBatch(batch([], { entries: [{ hash: 'AAAA' }] }), { date }),
    gateway.addBatch(batch(['z']), { date }),
  ];
  gateway.intercept = at(new RegExp(deleted[2]), () => ({ status: 404 }));
  gateway.addBatch(batch(['a']), { date: NOW - 500 });
  await source.refresh();
  gateway.addBatch(batch(['b']));
  t.same(await revokedOf(['a', 'b', 'x', 'y', 'z']), ['a', 'b']);
  const { refused, incomplete } = await source.held();
  t.match(refused, [
    /not signed by an upload certificate of DE/,
    /FR signed another/,
    /must be 16 bytes/,
    /status 404/,
  ]);
  t.strictSame(
    incomplete,
    ['DE', 'FR'].map((country) => ({ data: 'revocations', country })),
  );
  const format = async () => (await source.cache.status(await source.cache.latest())).format;
  await source.refresh();
  t.equal(await format(), 2, 'a release that would take the copy for complete does not read it');

  for (const id of deleted) gateway.deleteBatch(id);
  gateway.list('UPLOAD', { ...french, country: 'DE' });
  t.same(await revokedOf(['a', 'x']), ['a', 'x'], 'a batch loads without being listed again');
  t.same([(await source.held()).incomplete, await format()], [undefined, 1]);
});

t.test('kids and dates are read as loosely as the gateway accepts them', async (t) => {
  const { gateway, source, revokedOf } = await start(t);
  const forms = {
    seconds: { expires: NOW + DAY },
    decimal: { expires: `${NOW + DAY}.5` },
    zone: { expires: `${iso(NOW + DAY).slice(0, -1)}+01:00[Europe/Berlin]` },
    spaced: { kid: 'UNKNOWN KID' },
    unpadded: { kid: KID.replace('=', '') },
  };
  for (const [name, changes] of Object.entries(forms)) gateway.addBatch(batch([name], changes));
  t.same(await revokedOf(Object.keys(forms)), Object.keys(forms));
  gateway.addBatch(batch(['year'], { expires: 2099 }));
  t.match((await source.refresh()).refused, [/"expires" must be/], 'a year is not taken for a second long past');
});

for (const [cause, spoil] of [
  [/closed before/, (g) => Object.assign(g, { intercept: at(A_BATCH, cutOff) })],
  [/status 503/, (g) => Object.assign(g, { intercept: at(A_BATCH, () => ({ status: 503 })) })],
  [/malformed answer/, (g) => Object.assign(g, { intercept: at(/list$/, () => ({ body: { more: false } })) })],
  [
    /not come to an end/,
    (g) => Object.assign(g, { intercept: at(/list$/, () => ({ body: { more: true, batches: [] } })) }),
  ],
]) {
  t.test(`a failed refresh applies nothing, and the next applies all: ${cause.source}`, async (t) => {
    const { gateway, source, revokedOf } = await start(t);
    const a = gateway.addBatch(batch(['a']), { date: NOW - 500 });
    await source.refresh();
    gateway.deleteBatch(a);
    gateway.addBatch(batch(['b']), { date: NOW - 400 });
    spoil(gateway);
    await failsWith(t, source, cause);
    t.same(await source.revokedOf(['a', 'b']), ['a']);
    gateway.intercept = undefined;
    t.same(await revokedOf(['a', 'b']), ['b']);
  });
}

t.test('one hiccup does not fail a load', async (t) => {
  const { gateway, revokedOf } = await start(t);
  gateway.addBatch(batch(['a']));
  const faults = [{ status: 502 }];
  gateway.intercept = at(A_BATCH, () => faults.pop());
  t.same([await revokedOf(['a']), faults], [['a'], []]);
});
