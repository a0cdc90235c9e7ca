import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { Registry } from 'prom-client';
import t from 'tap';
import { reportSources } from '#trust-data/sources/report';
import { warningsOf } from '#trust-data/sources/warnings';
import { registerMetrics } from '#validation-service/metrics';
import { NOW } from '../../support/certificates.js';
import { until } from '../../support/command.js';
import { certify } from '../../support/upstreams/pki.js';
import { batch, configOf, keyList, open, save } from './support.js';

const anna = await certify('C=DE, CN=Anna');

t.test('an empty source and a kid in hex show in the report, the log and a metric', async (t) => {
  const config = configOf({ trust: ['trust.json'], revocations: ['empty', 'hex.json', 'sound.json'] });
  mkdirSync(path.join(config.folder, 'empty'));
  save(config.folder, 'trust.json', keyList(anna));
  const hex = Buffer.from(anna.kid, 'base64').toString('hex');
  save(config.folder, 'hex.json', batch(['a'], { kid: hex }));
  save(config.folder, 'sound.json', [batch(['a'], { kid: anna.kid }), batch(['b'])]);

  const reported = [];
  for await (const { warnings } of reportSources(config, { refresh: true, onProgress() {} })) reported.push(warnings);
  t.strictSame(
    reported.map(({ length }) => length),
    [0, 1, 1, 0],
  );
  t.match(reported.flat(), [/holds nothing/, `no trusted signer has the kid ${hex}`]);

  const data = open(t, config);
  await until('snapshot', () => data.snapshot());
  t.strictSame(
    data.logged.filter(({ level }) => level >= 40).map(({ msg }) => msg),
    reported.flat().map((message, index) => `revocations[${index}]: ${message}`),
  );
  const registry = new Registry();
  registerMetrics(registry, data);
  t.strictSame((await registry.metrics()).match(/^dcc_source_warnings.*/gm), [
    'dcc_source_warnings{source="revocations[0]",kind="empty-source"} 1',
    'dcc_source_warnings{source="revocations[1]",kind="unknown-kid"} 1',
  ]);
});

t.test('it warns unless some signer is valid now', async (t) => {
  t.match(open(t, configOf()).logged, [{ level: 40, kind: 'no-valid-signer', msg: /^trust: names no source/ }]);
  const source = { name: 'trust[0]', dataType: 'trust' };
  const kindsWith = (...signers) => warningsOf([source], [{ source, copy: { signers } }]).map(({ kind }) => kind);
  const invalid = [{ notAfter: NOW - 1000 }, { notBefore: NOW + 100_000 }];
  t.strictSame(kindsWith(...invalid), ['no-valid-signer']);
  t.strictSame(kindsWith(...invalid, { notAfter: NOW + 100_000 }), []);
  t.strictSame(warningsOf([source], []), [], 'a source that has not loaded has its own error');
});
