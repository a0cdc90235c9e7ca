// The judge, bundled as it is, gives the states' test certificates the same judgements in Chromium as in Node.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import t from 'tap';
import { readRules } from '#judging/rules/rule';
import { parseLooseTime } from '#shared/protocol/time';
import { signerFromCertificate } from '#trust-data/lists/certificate';
import { launchBrowser } from '../support/browser.js';
import { at, failures, request } from '../support/judging.js';
import { needsChromium, needsCorpus } from '../support/needs.js';
import { filesIn, jsonOf } from './corpus.js';
import { judgeAll } from './judge-all.js';

t.test('dgc-testdata in Chromium', { skip: needsCorpus.skip || needsChromium.skip }, async (t) => {
  const vectors = filesIn('dgc-testdata').map(jsonOf);
  const rules = readRules(filesIn('production-rules').flatMap(jsonOf), 'national');
  const destinations = [...new Set(rules.map(({ country }) => country))];
  const certificates = new Set(vectors.map(({ TESTCTX }) => TESTCTX.CERTIFICATE));
  const input = JSON.stringify({
    signers: [...certificates].map((base64) => signerFromCertificate(Buffer.from(base64, 'base64'))),
    rules,
    valueSets: jsonOf('dgc-business-rules-testdata/valuesets/valueSets.json'),
    // Each is judged in structure mode, and then either at its own time or under the states' last rules.
    cases: vectors.flatMap(({ PREFIX: text, TESTCTX, JSON: { nam, dob } = {} }, index) => {
      const own = { ...at(parseLooseTime(TESTCTX.VALIDATIONCLOCK)), fnt: nam?.fn, gnt: nam?.gn, dob };
      const ruled = { ...at(Date.parse('2023-01-15') / 1000), coa: destinations[index % destinations.length] };
      return [{ mode: 0, ...own }, index % 2 ? { mode: 1, ...own } : ruled].map((changes) => [text, request(changes)]);
    }),
  });

  const entryPoints = [fileURLToPath(new URL('judge-all.js', import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: 'bundled' });
  const page = await (await launchBrowser(t)).newPage({ timezoneId: 'Pacific/Auckland', locale: 'tr-TR' });
  await page.addScriptTag({ content: outputFiles[0].text });
  const inChromium = JSON.parse(await page.evaluate((json) => globalThis.bundled.judgeAll(json), input));
  const inNode = JSON.parse(judgeAll(input));

  t.equal(inChromium.length, 2 * 498);
  const differing = inChromium.filter(
    (judgement, index) => JSON.stringify(judgement) !== JSON.stringify(inNode[index]),
  );
  t.strictSame(differing, []);
  t.strictSame([...new Set(inChromium.map(({ result }) => result))].sort(), ['CHK', 'NOK', 'OK']);
  const failed = inChromium.flatMap(failures).map(({ identifier }) => identifier);
  for (const identifier of ['SIGNATURE', 'REVOKED']) t.ok(failed.includes(identifier), `some fail at ${identifier}`);
});
