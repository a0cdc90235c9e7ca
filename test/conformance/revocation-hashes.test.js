// The Corona-Warn-App's hashes of three real certificates.
import t from 'tap';
import { scanFile } from '#scanner/scan-file';
import { readTrustList } from '#trust-data/lists/read';
import { snapshotOf, verdictOn } from '../support/judging.js';
import { needsCorpus } from '../support/needs.js';
import { bytesOf, jsonOf } from './corpus.js';

t.test('each is revoked by each of its hashes', needsCorpus, async (t) => {
  const { signers } = await readTrustList(bytesOf('trust-lists/de-acceptance-dsc-list.txt'));
  const vectors = jsonOf('revocation-hash-vectors.json');
  t.equal(vectors.length, 3);
  for (const vector of vectors) {
    const [text] = (await scanFile(bytesOf(`dcc-quality-assurance/${vector.description}`))).codes;
    for (const hashType of ['UCI', 'COUNTRYCODEUCI', 'SIGNATURE']) {
      const isListed = ({ type, hash }) => type === hashType && hash.toString('hex') === vector[`exp${hashType}`];
      const revocations = [({ hashes }) => (hashes.some(isListed) ? 'revoked' : 'clear')];
      t.match(
        verdictOn(text, snapshotOf({ signers, revocations })),
        'REVOKED:NOK',
        `${vector.description} ${hashType}`,
      );
    }
  }
});
