import t from 'tap';
import { DAY, iso, NOW } from '../../support/certificates.js';
import { startRevocationService } from '../../support/upstreams/revocation-service.js';
import { cachedSource, failsWith, filtersOf, KID } from './support.js';

t.test('a revocation service may turn empty only once its entries have expired', async (t) => {
  const service = await startRevocationService(t);
  const source = cachedSource('revocations', { revocationService: service.url });
  const expires = iso(Math.floor(NOW / 60) * 60 + DAY);
  service.publish([filtersOf(['a'], expires)]);
  await source.refresh();
  service.publish([]);
  await failsWith(t, source, /turned up empty/);
  t.same(await source.revokedOf(['a', 'b']), ['a']);

  const { now } = Date;
  Date.now = () => now() + 2 * DAY * 1000;
  t.teardown(() => Object.assign(Date, { now }));
  await source.refresh();
  t.same(await source.revokedOf(['a']), []);
});

t.test('a kid that the service cannot serve is incomplete, and the others go on refreshing', async (t) => {
  const service = await startRevocationService(t);
  const source = cachedSource('revocations', { revocationService: service.url });
  const other = '/+8Rk/T68LM=';
  service.publish([{ ...filtersOf(['x']), kid: other.replace('=', '') }, filtersOf(['a'])]);
  t.strictSame((await source.refresh()).incomplete, [{ data: 'revocations', kid: other }]);
  t.same(await source.revokedOf(['a', 'b']), ['a']);

  service.publish([filtersOf(['a']), { ...filtersOf(['b']), kid: KID.replace('=', '') }]);
  t.strictSame((await source.refresh()).incomplete, [{ data: 'revocations', kid: KID }], 'in a second spelling');

  service.publish([filtersOf(['a', 'b'])]);
  service.before = ({ url }, reply) => url.endsWith('/slices') && reply.code(404).send();
  t.ok((await source.refresh()).incomplete);
  service.before = () => {};
  t.equal((await source.refresh()).incomplete, undefined, 'it is tried again although the service has not changed');
  t.same(await source.revokedOf(['a', 'b']), ['a', 'b']);
});

t.test('filters for any signer that are offered and then cannot be had make every signer incomplete', async (t) => {
  const service = await startRevocationService(t);
  const source = cachedSource('revocations', { revocationService: service.url });
  const index = [{ kid: 'UNKNOWN_KID', mode: 'POINT', hashTypes: ['SIGNATURE'], expires: '2099-01-01T00:00:00Z' }];
  service.publish([{ ...filtersOf(['u']), kid: Buffer.from('UNKNOWN_KID', 'base64url').toString('base64') }]);
  const etag = (await fetch(`${service.url}/lists`)).headers.get('etag');
  service.before = ({ url }, reply) =>
    url === '/lists' ? reply.header('etag', etag).send(index) : url.endsWith('/slices') && reply.code(404).send();
  t.strictSame((await source.refresh()).incomplete, [{ data: 'revocations', kid: null }]);
});

t.test('a list of partitions may be longer than other answers', async (t) => {
  const service = await startRevocationService(t);
  service.publish([filtersOf(['a'])]);
  const { etag } = Object.fromEntries((await fetch(`${service.url}/lists`)).headers);
  const route = `/lists/${KID.replace('=', '')}/partitions`;
  const listing = await (await fetch(service.url + route, { headers: { 'if-match': etag } })).text();
  service.before = ({ url }, reply) => url === route && reply.send(listing.padEnd(33 * 2 ** 20));
  const source = cachedSource('revocations', { revocationService: service.url });
  await source.refresh();
  t.same(await source.revokedOf(['a']), ['a']);
});
