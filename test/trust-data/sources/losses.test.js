// Faults that could lose trust data, or keep it past its end, while every refresh looks fine.
import { sign } from 'node:crypto';
import { renameSync, rmSync } from 'node:fs';
import t from 'tap';
import { DAY, NOW, rule } from '../../support/certificates.js';
import { scratch, until } from '../../support/command.js';
import { startGateway } from '../../support/upstreams/gateway.js';
import { certify } from '../../support/upstreams/pki.js';
import { startUpstream } from '../../support/upstreams/server.js';
import { batch, cachedSource, configOf, failsWith, isRevoked, keyList, kidsOf, open, save } from './support.js';

const [anna, ben] = await Promise.all([certify('C=DE, CN=Anna'), certify('C=DE, CN=Ben')]);

async function daysAhead(days, run) {
  const { now } = Date;
  Date.now = () => now() + days * DAY * 1000;
  try {
    await run();
  } finally {
    Date.now = now;
  }
}

t.test("a folder's file that turns to garbage fails its source", async (t) => {
  for (const [role, name, data, other, garbage] of [
    ['revocations', 'de.txt', batch(['a']), batch(['b']), '<html>502</html>'],
    ['revocations', 'de.txt', batch(['a']), batch(['b']), Buffer.alloc(300)],
    ['trust', 'list', keyList(anna), keyList(ben), '<html>502</html>'],
    ['rules', 'nl.json', rule(), [], { message: 'Too many requests' }],
  ]) {
    const folder = scratch();
    save(folder, `in/${name}`, data);
    save(folder, 'in/other.json', other);
    const source = cachedSource(role, 'in', folder);
    await source.refresh();
    const file = save(folder, `in/${name}`, garbage);
    await failsWith(t, source, `${name}: held data, and now holds something else`);
    rmSync(file);
    await t.resolves(source.refresh());
  }
});

t.test("a folder's file of rules may be emptied on purpose", async (t) => {
  const folder = scratch();
  save(folder, 'in/nl.json', rule());
  const source = cachedSource('rules', 'in', folder);
  await source.refresh();
  save(folder, 'in/nl.json', []);
  t.strictSame((await source.refresh()).rules, []);
});

t.test('a new file without a usable signer does not hold up a withdrawal', async (t) => {
  const folder = scratch();
  save(folder, 'in/anna.pem', anna.pem.cert);
  const withdrawn = save(folder, 'in/ben.pem', ben.pem.cert);
  const source = cachedSource('trust', 'in', folder);
  await source.refresh();
  save(folder, 'in/bare.pem', anna.certificate.publicKey.export({ type: 'spki', format: 'pem' }));
  rmSync(withdrawn);
  const { signers, refused } = await source.refresh();
  t.strictSame(kidsOf(signers), [anna.kid]);
  t.match(refused, [/bare.pem.*no certificate/]);
});

t.test('revocations come back after a clock that was ahead', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('DE');
  gateway.addBatch(batch(['a']), { date: NOW - 5000 });
  gateway.addBatch(batch(['b']), { date: NOW - 100 });
  const source = cachedSource('revocations', gateway.source);
  await source.refresh();
  await daysAhead(31, source.refresh);
  t.strictSame(await source.revokedOf(['a', 'b']), []);
  await source.refresh();
  t.strictSame(await source.revokedOf(['a', 'b']), ['a', 'b']);

  const config = configOf({ revocations: ['batch.json'] });
  save(config.folder, 'batch.json', batch(['a']));
  await daysAhead(31, cachedSource('revocations', 'batch.json', config.folder).refresh);
  const data = open(t, config);
  t.ok(await until('the revocation', () => isRevoked(data.snapshot(), 'a')), 'also from a file that has not changed');
});

t.test('an emptied source does not replace a damaged copy', async (t) => {
  const folder = scratch();
  const file = save(folder, 'in/batch.json', batch(['a']));
  const source = cachedSource('revocations', 'in', folder);
  await source.refresh();
  rmSync(file);
  await source.cache.markDamaged({ generation: await source.cache.latest() });
  await t.rejects(source.refresh(), { message: 'turned up empty' });
});

/** Sweden's list with Anna in it, signed by Ben. */
function swedishList(claims) {
  const keys = [{ kid: anna.kid, x5c: [anna.certificate.raw.toString('base64')] }];
  const signed = [{ alg: 'ES256' }, { ...claims, dsc_trust_list: { DE: { keys } } }]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${sign('sha256', signed, { key: ben.key, dsaEncoding: 'ieee-p1363' }).toString('base64url')}`;
}

t.test('a pinned list stops counting as current at its end, though it has not changed', async (t) => {
  const body = swedishList({ exp: NOW + DAY });
  const folder = scratch();
  const { url } = await startUpstream(t, () => ({ body }));
  for (const location of [{ url }, { path: save(folder, 'list.jws', body) }]) {
    const source = cachedSource('trust', { ...location, pinnedKey: save(folder, 'key.pem', ben.pem.cert) }, folder);
    t.strictSame(kidsOf((await source.refresh()).signers), [anna.kid]);
    await daysAhead(2, () => failsWith(t, source, 'the list expired at'));
  }
});

t.test('an older pinned list does not replace a newer one', async (t) => {
  const folder = scratch();
  const source = cachedSource('trust', { path: 'in', pinnedKey: save(folder, 'key.pem', ben.pem.cert) }, folder);
  const publish = (iat) => save(folder, 'in/list.jws', swedishList({ iat }));
  publish(NOW - 100);
  await source.refresh();
  for (const iat of [NOW - 101, undefined]) {
    publish(iat);
    await failsWith(t, source, /list.jws: the list is older than the one of/);
  }
  publish(NOW + 365 * DAY);
  await source.refresh();
  publish(Math.ceil(Date.now() / 1000));
  await t.resolves(source.refresh(), 'one from the future does not lock out the next');
});

t.test('a URL whose unexpired revocations all vanish is not believed', async (t) => {
  let body = batch(['a']);
  const source = cachedSource('revocations', (await startUpstream(t, () => ({ body }))).url);
  await source.refresh();
  for (body of [[], batch([]), batch(['a'], { expires: NOW - DAY })]) await failsWith(t, source, /turned up empty/);
  t.strictSame(await source.revokedOf(['a']), ['a']);
  await daysAhead(31, () => t.resolves(source.refresh(), 'but it is once they have expired'));
});

t.test('a file of one batch a line that loses its end is refused in place, and otherwise reported', async (t) => {
  const lines = (names) => [...names].map((name) => `${JSON.stringify(batch([name]))}\n`).join('');
  const folder = scratch();
  const file = save(folder, 'list.jsonl', lines('abcde'));
  const source = cachedSource('revocations', 'list.jsonl', folder);
  await source.refresh();
  save(folder, 'list.jsonl', lines('abc'));
  await failsWith(t, source, /list.jsonl seems to be cut short: 2 unexpired batches are gone/);
  for (const meant of [`${lines('abcd')}[]`, lines('abcd'), lines('acd')]) {
    save(folder, 'list.jsonl', meant);
    t.strictSame((await source.refresh()).refused, []);
  }
  renameSync(save(folder, 'list.tmp', lines('ac')), file);
  t.match((await source.refresh()).refused, [/seems to be cut short: 1 unexpired batch is gone/]);
  t.strictSame(await source.revokedOf([...'abcde']), ['a', 'c']);

  let body = lines('ab');
  const remote = cachedSource('revocations', (await startUpstream(t, () => ({ body }))).url);
  await remote.refresh();
  body = lines('a');
  t.match((await remote.refresh()).refused, [/^http\S+ seems to be cut short/]);
});
