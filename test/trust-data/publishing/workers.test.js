import { renameSync } from 'node:fs';
import { openVerifier } from 'dcc-validation/offline';
import t from 'tap';
import { until } from '../../support/command.js';
import { needsRedis } from '../../support/needs.js';
import { startRedis } from '../../support/redis.js';
import { prepareStack } from '../../support/stack.js';
import { batch, certificateBy, summary } from './support.js';

t.test('all workers publish the same data, and each follows a new revocation', needsRedis, async (t) => {
  const { url: store } = await startRedis(t);
  const stack = await prepareStack(t, {
    processes: true,
    readySeconds: 60,
    service: (_usual, save) => ({
      store,
      workers: 2,
      publish: true,
      refreshSeconds: 1,
      revocations: [save('batches.json', [batch('DE', null, 'UCI', ['another'])])],
    }),
  });
  const service = await stack.start('service');
  await until('both workers', () => service.log.split('"listening"').length === 3, 60);

  /** Workers take new connections in turn. Each signs at its own moment, so their documents differ. */
  async function agreedTag(before) {
    const documents = new Map();
    for (let request = 0; request < 6; request++) {
      const answer = await fetch(`${stack.V}/trust-data`, { headers: { connection: 'close' } });
      documents.set(await answer.text(), answer.headers.get('etag'));
    }
    const [tag, ...others] = documents.values();
    return others.length === 1 && others[0] === tag && tag !== before && tag;
  }
  const device = await openVerifier({ service: stack.V });
  const certificate = certificateBy(stack.issuer);
  async function verdict() {
    await device.sync();
    return summary(await device.verify(certificate.text));
  }

  const first = await until('one ETag', () => agreedTag(), 60);
  t.equal(await verdict(), 'OK');
  const next = stack.save('next.json', [batch('DE', null, 'UCI', [certificate.ci])]);
  renameSync(next, stack.configs.service.revocations[0]);
  await until('a new ETag', () => agreedTag(first), 60);
  t.equal(await verdict(), 'NOK REVOKED');
});
