import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openVerifier } from 'dcc-validation/offline';
import t from 'tap';
import { until } from '../../support/command.js';
import { batch, certificateBy, startPublisher, summary } from './support.js';

t.test('filters that cannot follow their source turn stale, although the source is fresh', async (t) => {
  const stack = await startPublisher(t, [batch('DE', null, 'UCI', ['another'])], () => ({ maxStaleSeconds: 3 }));
  const revoked = certificateBy(stack.issuer);
  const device = await openVerifier({ service: stack.V });
  const reaches = (verdict) =>
    until(verdict, async () => {
      await device.sync();
      return summary(await device.verify(revoked.text)) === verdict;
    });
  await reaches('OK');

  const dataDir = path.join(stack.files.service, '../data');
  const files = path.join(
    dataDir,
    readdirSync(dataDir).find((name) => name.startsWith('published')),
    'files',
  );
  rmSync(files, { recursive: true });
  writeFileSync(files, 'in the way');
  stack.save('batches.json', [batch('DE', null, 'UCI', [revoked.ci])]);
  await until('failure', () => stack.service.log.includes('revocations could not be published'));
  await reaches('CHK STALE');
  t.equal((await fetch(`${stack.V}/revocation/lists`)).status, 503);

  rmSync(files);
  await t.resolves(reaches('NOK REVOKED'));
});
