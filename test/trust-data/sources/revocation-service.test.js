import t from 'tap';
import { DAY, iso, NOW } from '../../support/certificates.js';
import { startRevocationService } from '../../support/upstreams/revocation-service.js';
import { cachedSource, failsWith, filtersOf } from './support.js';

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
