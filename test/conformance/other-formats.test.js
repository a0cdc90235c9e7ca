// Public ICVPs and SMART Health Cards, under their issuers' own keys.
import path from 'node:path';
import { createVerifier } from 'dcc-validation/verify';
import t from 'tap';
import { corpus, needsCorpus } from '../support/needs.js';
import { bytesOf, jsonOf } from './corpus.js';

t.test('each sample gets its labelled verdict', needsCorpus, async (t) => {
  const verifiers = new Map();
  for (const { file, parts = [file], trust, at, familyName, givenName, dob, expect } of jsonOf('other-formats.json')) {
    if (expect === 'any') continue;
    const source = { path: path.join(corpus, trust), ...(file.startsWith('icvp/') && { signs: 'icvp' }) };
    if (!verifiers.has(trust)) verifiers.set(trust, await createVerifier({ trust: [source] }));
    const bytes = Buffer.concat(parts.flatMap((part) => [bytesOf(part), Buffer.from('\n')]));
    const results = await verifiers
      .get(trust)
      .verifyFile(bytes, { at, familyName, givenName, dob })
      .then(
        (judgements) => judgements.map(({ result }) => result),
        (error) => [error.code === 'NO_CODE' ? 'NOK' : error.message],
      );
    t.strictSame([...new Set(results)], [expect], file);
  }
});

t.test('the VCI directory loads whole, under its own signature', needsCorpus, async (t) => {
  const [list, pinnedKey] = ['json', 'crt'].map((ending) => path.join(corpus, `shc/trust/vci_snapshot.${ending}`));
  const verifier = await createVerifier({ trust: [{ path: list, pinnedKey }] });
  t.strictSame(verifier.refused, []);
  t.equal(verifier.verify(bytesOf('shc/field/senegal.txt').toString(), { accept: ['v'] }).result, 'OK');
});
