import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { run, scratch } from '../support/command.js';
import { certify } from '../support/upstreams/pki.js';
import { startUpstream } from '../support/upstreams/server.js';
import { batch, cachedSource, keyList, save } from '../trust-data/sources/support.js';

const signer = await certify('C=DE, CN=Signer');

function configure(changes) {
  const providers = [{ identity: 'http://127.0.0.1:1/identity' }];
  return save(scratch(), 'config.json', { url: 'http://127.0.0.1:1', listen: { port: 1 }, providers, ...changes });
}

t.test('it shows what each source holds, its age, its refusals and its failure', async (t) => {
  const upstream = await startUpstream(t, () => ({ body: [...keyList(signer), { kid: 'AAAA', publicKey: 'AAAA' }] }));
  const url = `${upstream.url}/list`;
  const file = configure({ trust: [url], revocations: ['revoked'] });
  const folder = path.dirname(file);
  save(folder, 'revoked/batch.json', batch(['a', 'b'], { kid: 'AAAA' }));
  save(folder, 'revoked/\u202e.md', 'notes');

  const first = await run(['sources', '--config', file]);
  t.match(first, { code: 0, stderr: /^$/ });
  t.match(first.stdout.trimEnd().split('\n'), [
    `trust[0]  ${url}`,
    /holds +1 signer$/,
    /age +\d+ s$/,
    /refused +http.*signer AAAA: /,
    'revocations[0]  revoked',
    /holds +2 revocations$/,
    /age +\d+ s$/,
    /refused +revoked.\\u202e\.md: passed over/,
    /warning +no trusted signer has the kid AAAA/,
  ]);

  const status = cachedSource('trust', url, folder).cache.pathOf(1, 'status.json');
  writeFileSync(
    status,
    JSON.stringify({ ...JSON.parse(readFileSync(status)), checkedAt: Date.now() - 3 * 86_400_000 }),
  );
  upstream.intercept = () => ({ status: 503 });
  t.match(await run(['sources', '--config', file]), {
    code: 1,
    stdout: /1 signer\n +age +3 d, STALE\n.*\n +failed +http.*status 503\nrevocations/,
  });

  upstream.requests.length = 0;
  const { code, stdout } = await run(['sources', '--config', file, '--no-refresh', '--json']);
  t.same([code, upstream.requests], [1, []]);
  t.match(stdout.trim().split('\n').map(JSON.parse), [
    { source: 'trust[0]', location: url, copy: { count: 1, stale: true } },
    { source: 'revocations[0]', copy: { count: 2, stale: false } },
  ]);
});

t.test('a source that has never loaded exits 1, and an unusable configuration 2', async (t) => {
  t.match(await run(['sources', '--config', configure({ rules: ['none'] })]), {
    code: 1,
    stdout: /it has not loaded\n +failed +none: no such file or folder/,
    stderr: /^warning: trust: names no source/,
  });
  t.match(await run(['sources', '--config', configure({ rules: ['none'], dataDir: 'config.json' })]), {
    code: 2,
    stderr: /^error: dataDir: cannot write to /,
  });
  t.match(await run(['sources', '--config', configure({ trust: [{ gateway: 'https://127.0.0.1:1' }] })]), {
    code: 2,
    stderr: /trust\[0\]\.clientCertificate: is missing/,
  });
});
