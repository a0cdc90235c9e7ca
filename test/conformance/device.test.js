// The corpus's certificates get the same judgements on a device, in Node and in Chromium, as from the service's data.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { openVerifier } from 'dcc-validation/offline';
import { build } from 'esbuild';
import { pino } from 'pino';
import t from 'tap';
import { judge } from '#judging/judge';
import { formatTime, parseLooseTime } from '#shared/protocol/time';
import { openTrustData } from '#trust-data/sources/trust-data';
import { loadServiceConfig } from '#validation-service/config';
import { toRequest } from '#verifier/request';
import { launchBrowser } from '../support/browser.js';
import { until } from '../support/command.js';
import { corpus, needsChromium, needsCorpus } from '../support/needs.js';
import { startUpstream } from '../support/upstreams/server.js';
import { batch, startPublisher, summary } from '../trust-data/publishing/support.js';
import { bytesOf, filesIn, jsonOf } from './corpus.js';

const toPem = (base64) => `-----BEGIN CERTIFICATE-----\n${base64}\n-----END CERTIFICATE-----\n`;

t.test('dgc-testdata, ICVPs and health cards', needsCorpus, async (t) => {
  const vectors = filesIn('dgc-testdata').map(jsonOf);
  const destinations = ['NL', 'DE', 'FR', 'PT', 'JP'];
  const dccs = vectors.map(({ PREFIX: text, TESTCTX }, index) => [
    text,
    index % 2
      ? { at: formatTime(Math.floor(parseLooseTime(TESTCTX.VALIDATIONCLOCK))) }
      : { at: '2023-01-15T12:00:00Z', to: destinations[index % destinations.length] },
  ]);
  const others = jsonOf('other-formats.json')
    .filter(({ file }) => file.endsWith('.txt'))
    .map(({ file, at, familyName, givenName, dob }) => [
      bytesOf(file).toString().trim(),
      { at, familyName, givenName, dob },
    ]);
  const cases = [...dccs, ...others];

  // Each state lists every seventh identifier, of which only its own certificates' may count.
  const identifiers = vectors.flatMap(({ JSON: { v, t, r } = {} }, index) =>
    index % 7 ? [] : ((v ?? t ?? r)?.[0]?.ci ?? []),
  );
  const batches = ['AT', 'DE', 'ES', 'NL', 'PL', 'SE'].map((country) => batch(country, null, 'UCI', identifiers));
  const stack = await startPublisher(t, batches, (_, save) => ({
    trust: [
      save('states.pem', [...new Set(vectors.map(({ TESTCTX }) => TESTCTX.CERTIFICATE))].map(toPem).join('')),
      { path: path.join(corpus, 'icvp/trust/signers.pem'), signs: 'icvp' },
      path.join(corpus, 'shc/trust/spec-issuer.snapshot.json'),
    ],
    rules: [path.join(corpus, 'production-rules')],
    valueSets: [path.join(corpus, 'dgc-business-rules-testdata/valuesets/valueSets.json')],
    unrestricted: ['PT'],
  }));

  const config = await loadServiceConfig(stack.files.service);
  const worker = openTrustData(config, { refresh: false, log: pino({ level: 'silent' }) });
  t.teardown(() => worker.close());
  const snapshot = await until('snapshot', () => worker.snapshot());
  const inService = cases.map(([text, options]) => judge(text, toRequest(options), snapshot));
  const verdicts = inService.map(summary);
  for (const kind of [/^OK$/, /^CHK/, /^NOK REVOKED$/])
    t.ok(
      verdicts.some((verdict) => kind.test(verdict)),
      `${kind}`,
    );
  for (const format of ['icvp', 'shc'])
    t.ok(
      inService.some(({ certificate }) => certificate?.format === format),
      format,
    );

  const device = await openVerifier({ service: stack.V });
  await device.sync();
  const onDevice = [];
  for (const [text, options] of cases) onDevice.push(await device.verify(text, options));
  t.equal(JSON.stringify(onDevice), JSON.stringify(inService));

  await t.test('in Chromium, on another origin, from IndexedDB with the service gone', needsChromium, async (t) => {
    const entryPoints = [fileURLToPath(import.meta.resolve('dcc-validation/offline'))];
    const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: 'offline' });
    const site = await startUpstream(t, () => ({
      headers: { 'content-type': 'text/html' },
      body: '<title>Desk</title>',
    }));
    const page = await (await launchBrowser(t)).newPage();
    async function visit(work, ...input) {
      await page.goto(site.url);
      await page.addScriptTag({ content: outputFiles[0].text });
      return page.evaluate(work, [stack.V, ...input]);
    }
    const sync = async ([service]) => (await globalThis.offline.openVerifier({ service })).sync();
    await visit(sync);
    await visit(sync);
    await stack.service.kill();

    // Signatures are slow in a browser, and another test compares them all.
    const isSampled = (_, index) => index % 7 === 0 || index >= dccs.length;
    const inChromium = await visit(async ([service, sample]) => {
      const verifier = await globalThis.offline.openVerifier({ service });
      return JSON.stringify(await Promise.all(sample.map((each) => verifier.verify(...each))));
    }, cases.filter(isSampled));
    t.equal(inChromium, JSON.stringify(inService.filter(isSampled)));
  });
});
