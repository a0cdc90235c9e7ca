// The lists that Germany, WHO, the Netherlands, Sweden and Switzerland really published.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { readPinnedKey } from '#trust-data/lists/pinned-key';
import { readTrustList } from '#trust-data/lists/read';
import { corpus, needsCorpus } from '../support/needs.js';
import { savedAs } from '../support/saved-as.js';

const file = (name) => readFileSync(path.join(corpus, 'trust-lists', name));
const changed = (bytes, from, to) => Buffer.from(bytes.toString().replace(from, to));
const counts = ({ signers, refused }) => ({
  signers: signers.length,
  withCountry: signers.filter(({ country }) => country).length,
  restricted: signers.filter(({ usages }) => usages).length,
  refused: refused.length,
});
const signerOfToken = (token) =>
  readPinnedKey(Buffer.from(JSON.parse(Buffer.from(token.split('.')[0], 'base64url')).x5c[0]));

t.test('Germany', needsCorpus, async (t) => {
  const bytes = file('de-acceptance-dsc-list.txt');
  const pinnedKey = readPinnedKey(file('de-acceptance-list-key.pem'));
  const list = await readTrustList(bytes, { pinnedKey });
  t.strictSame(counts(list), { signers: 544, withCountry: 544, restricted: 292, refused: 0 });
  t.strictSame(await readTrustList(savedAs(bytes.toString())['as UTF-16LE'], { pinnedKey }), list);
  await t.rejects(readTrustList(changed(bytes, '"CH"', '"DE"'), { pinnedKey }), /does not match/);
});

t.test('WHO', needsCorpus, async (t) => {
  const bytes = file('gdhcn-prod-v2-did.json');
  const options = {
    pinnedKey: readPinnedKey(file('gdhcn-prod-signer-did.json')),
    contexts: {
      'https://www.w3.org/ns/did/v1': JSON.parse(file('gdhcn-context-did-v1.json')),
      'https://w3id.org/security/suites/jws-2020/v1': JSON.parse(file('gdhcn-context-jws-2020-v1.json')),
      'https://smart.who.int/trust/tng-context/v1.jsonld': JSON.parse(file('gdhcn-context-tng-v1.json')),
    },
  };
  const list = await readTrustList(bytes, options);
  t.strictSame(counts(list), { signers: 438, withCountry: 438, restricted: 181, refused: 0 });
  const sorted = ({ signers }) => signers.map((signer) => JSON.stringify(signer)).sort();
  t.strictSame(sorted(await readTrustList(bytes)), sorted(list), 'the same signers without a pin');
  await t.rejects(readTrustList(changed(bytes, '"#CSCA"', '"#DSC"'), options), /does not match/);
});

t.test('the Netherlands', needsCorpus, async (t) => {
  const list = await readTrustList(file('nl-public-keys.json'));
  t.strictSame(counts(list), { signers: 935, withCountry: 933, restricted: 138, refused: 0 });
  t.equal(new Set(list.signers.map(({ kid }) => kid)).size, 903);
});

t.test('Sweden', needsCorpus, async (t) => {
  const unpacked = file('se-trust-list-unpacked.json');
  const { input, signature } = JSON.parse(unpacked);
  t.strictSame(counts(await readTrustList(unpacked)), { signers: 456, withCountry: 456, restricted: 231, refused: 0 });
  const token = Buffer.from(`${input}.${signature}`);
  const options = { pinnedKey: signerOfToken(input) };
  await t.rejects(readTrustList(token, options), /signature holds, but the list expired at 2022-05-12/);

  t.capture(Date, 'now', () => Date.parse('2022-05-11T00:00:00Z'));
  t.equal((await readTrustList(token, options)).signers.length, 456, 'in its day');
  const [header, payload] = input.split('.');
  const forged = changed(Buffer.from(payload, 'base64url'), '"AT"', '"XX"').toString('base64url');
  await t.rejects(readTrustList(Buffer.from(`${header}.${forged}.${signature}`), options), /does not match/);
});

t.test('Switzerland', needsCorpus, async (t) => {
  const bytes = file('ch-updates.jwt');
  const list = await readTrustList(bytes, { pinnedKey: signerOfToken(bytes.toString()) });
  // The one refused signs only the Swiss "light" certificate, which is no DCC.
  t.strictSame(counts(list), { signers: 130, withCountry: 0, restricted: 20, refused: 1 });
});
