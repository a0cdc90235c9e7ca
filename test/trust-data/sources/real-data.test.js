import { readFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { openCms } from '#trust-data/sources/kinds/gateway/cms';
import { corpus, needsCorpus } from '../../support/needs.js';
import { startUpstream } from '../../support/upstreams/server.js';
import { cachedSource } from './support.js';

const listFile = (name) => path.join(corpus, 'trust-lists', name);

t.test("states' real CMS signatures verify, and only over their own content", needsCorpus, async (t) => {
  const list = readFileSync(listFile('de-acceptance-dsc-list.txt'), 'utf8');
  const { certificates } = JSON.parse(list.slice(list.indexOf('\n')));
  const outcomes = {};
  for (const { signature, rawData } of certificates) {
    let outcome = 'verified';
    try {
      const { signer } = openCms(signature, Buffer.from(rawData, 'base64'));
      if (!Buffer.from(signature, 'base64').includes(Buffer.from(signer, 'base64'))) outcome = 'signer re-encoded';
    } catch (error) {
      outcome = error.message;
    }
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  t.same(outcomes, { verified: 544 });
  const [first, second] = certificates;
  t.throws(() => openCms(first.signature, Buffer.from(second.rawData, 'base64')), /does not verify/);
});

t.test("WHO's and Germany's lists load from a URL under their pinned keys", needsCorpus, async (t) => {
  const upstream = await startUpstream(t, ({ url }) => ({ body: readFileSync(listFile(path.basename(url))) }));
  const contexts = {
    'https://www.w3.org/ns/did/v1': listFile('gdhcn-context-did-v1.json'),
    'https://w3id.org/security/suites/jws-2020/v1': listFile('gdhcn-context-jws-2020-v1.json'),
    'https://smart.who.int/trust/tng-context/v1.jsonld': listFile('gdhcn-context-tng-v1.json'),
  };
  for (const [name, key, listed, more] of [
    ['gdhcn-prod-v2-did.json', 'gdhcn-prod-signer-did.json', 438, { contexts }],
    ['de-acceptance-dsc-list.txt', 'de-acceptance-list-key.pem', 544],
  ]) {
    const source = cachedSource('trust', { url: `${upstream.url}/${name}`, pinnedKey: listFile(key), ...more });
    const { signers, refused } = await source.refresh();
    t.same([signers.length, refused], [listed, []], name);
  }
});

t.test("folders of the states' rules and value sets load", needsCorpus, async (t) => {
  const held = (role, name) => cachedSource(role, path.join(corpus, name)).refresh();
  t.equal((await held('rules', 'production-rules')).rules.length, 248);
  t.equal(Object.keys((await held('valueSets', 'valuesets')).valueSets).length, 7);
  // This file has a trailing comma, which is read, and a time without an offset, which is not.
  await t.rejects(held('rules', 'dgc-business-rules-testdata/MT'), /TR-MT-0001\.json: .*ValidFrom must be a time/);
});
