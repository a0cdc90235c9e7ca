import { createHash, sign } from 'node:crypto';
import jsonld from 'jsonld';
import t from 'tap';
import { readPinnedKey } from '#trust-data/lists/pinned-key';
import { createIssuer, iso, NOW } from '../../support/certificates.js';
import { savedAs } from '../../support/saved-as.js';
import {
  bare,
  both,
  didMethod,
  ec,
  full,
  gatewayItem,
  germanList,
  jws,
  numbersOf,
  rawOf,
  read,
  rsa,
  spkiOf,
  swedishPayload,
  swissKey,
  toText,
} from './lists.js';

const publisher = await createIssuer();
const pinnedKey = publisher.certificate.publicKey;

const CONTEXT = 'https://contexts.invalid/v1';
const SECURITY = 'https://w3id.org/security#';
const coded = (name) => {
  const set = `https://smart.who.int/trust/ValueSet-${name}.jsonld`;
  return { '@id': set, '@context': { '@base': set, code: '@id' } };
};
const terms = {
  '@version': 1.1,
  id: '@id',
  nonce: `${SECURITY}nonce`,
  created: 'http://purl.org/dc/terms/created',
  verificationMethod: `${SECURITY}verificationMethod`,
  publicKeyJwk: { '@id': `${SECURITY}publicKeyJwk`, '@type': '@json' },
  domain: coded('Domains'),
  participant: coded('Participants'),
  keyusage: coded('KeyUsage'),
};
const contexts = { [CONTEXT]: { '@context': terms } };
const readPinned = (list) => read(list, { pinnedKey, contexts });

async function whoList({ key }, verificationMethod = [didMethod(ec, 'DEU'), didMethod(rsa, 'CHE')], otherTerms = {}) {
  const hash = async (part) =>
    createHash('sha256')
      .update(await jsonld.canonize({ '@context': [terms, otherTerms], ...part }))
      .digest();
  const [document, proof] = [
    { id: 'did:web:example.org', verificationMethod },
    { nonce: 'once', created: iso(NOW) },
  ];
  const signature = sign('sha256', Buffer.concat([Buffer.from('e30.'), await hash(proof), await hash(document)]), key);
  return {
    '@context': [CONTEXT, otherTerms],
    ...document,
    proof: { ...proof, jws: `e30..${signature.toString('base64url')}` },
  };
}

const swiss = { certs: both.map((issuer) => swissKey(issuer)) };
const byKid = (signers) => signers.toSorted((a, b) => a.kid.localeCompare(b.kid));

for (const [name, signedBy, signers] of [
  ['German', germanList, both.map(full)],
  ['Swedish', (signer) => jws(signer, swedishPayload({ exp: NOW + 3600 })), both.map(full)],
  ['Swiss', (signer) => jws(signer, swiss), both.map(bare)],
  ['WHO', whoList, both.map(full)],
]) {
  t.test(`${name} list`, async (t) => {
    const list = toText(await signedBy(publisher));
    for (const [how, file] of Object.entries({ 'as published': list, ...savedAs(list) })) {
      t.strictSame(byKid((await readPinned(file)).signers), byKid(signers), how);
    }
    await t.rejects(readPinned(await signedBy(ec)), /does not match the pinned key/);
  });
}

t.test('a list without a signature is refused', async (t) => {
  const { proof, ...stripped } = await whoList(publisher);
  for (const list of [
    germanList(publisher).replace(/.*\n/, ''),
    swedishPayload(),
    swiss,
    stripped,
    both.map(bare),
    [gatewayItem(ec)],
    [],
    `${publisher.certificate}`,
  ]) {
    await t.rejects(readPinned(list), /a key is pinned/);
  }
});

t.test('a changed list is refused', async (t) => {
  const swedish = jws(publisher, swedishPayload());
  const who = await whoList(publisher);
  for (const list of [
    germanList(publisher).replace('"CH"', '"FR"'),
    swedish.replace(/[^.]*$/, 'A'.repeat(86)),
    jws(publisher, swedishPayload({ id: 1 })).replace(/[^.]*$/, swedish.split('.')[2]),
    `${jws(publisher, swiss)}\n${jws(ec, swiss)}`,
    { ...who, verificationMethod: who.verificationMethod.slice(1) },
    { ...who, proof: { ...who.proof, nonce: 'twice' } },
  ]) {
    await t.rejects(readPinned(list), /does not match the pinned key/);
  }
});

t.test('an expired Swedish list is read only without a pin', async (t) => {
  const list = jws(publisher, swedishPayload({ exp: 1652344200 }));
  await t.rejects(readPinned(list), /expired at 2022-05-12T08:30:00Z/);
  t.equal((await read(list)).signers.length, 2);
});

t.test('of an unpacked token, only the signed input is read', async (t) => {
  const [header, payload, signature] = jws(publisher, { dsc_trust_list: {} }).split('.');
  const list = { input: `${header}.${payload}`, signature, payload: swedishPayload(), ...swedishPayload() };
  t.strictSame((await readPinned(list)).signers, []);
});

t.test("WHO's proof covers meaning, not spelling", async (t) => {
  const authority = { ...didMethod(rsa, 'CHE', 'DCC', 'CSCA'), id: 'did:web:example.org#authority' };
  const list = await whoList(publisher, [didMethod(ec, 'DEU'), authority]);
  const [signer, { keyusage, ...rest }] = list.verificationMethod;

  const respelled = {
    ...list,
    verificationMethod: [signer, { ...rest, [terms.keyusage['@id']]: { id: `${terms.keyusage['@id']}#CSCA` } }],
  };
  t.equal((await read(respelled)).signers.length, 2, 'as JSON, this authority looks like a signer');
  t.strictSame((await readPinned(respelled)).signers, [full(ec)], 'but not in what was signed');

  const aliased = {
    ...list,
    '@context': [CONTEXT, { signed: terms.verificationMethod, verificationMethod: null }],
    signed: list.verificationMethod,
    verificationMethod: [didMethod(rsa, 'CHE')],
  };
  await t.rejects(readPinned(aliased), /members that its proof does not cover/);
  await t.rejects(readPinned({ ...list, keys: [{ x5c: [rawOf(rsa)] }] }), /a key is pinned/);
  await t.rejects(read(list, { pinnedKey }), { message: /needs the JSON-LD context https:\/\/contexts.invalid\/v1/ });
});

t.test("under a wildcard, only the DCC signers of WHO's list count, whatever its stage", async (t) => {
  const underWildcard = (method) => ({ ...method, id: method.id.replace(/trustlist:.*#/, 'trustlist:-:-:DSC#') });
  const methods = [didMethod(ec, 'DEU'), didMethod(rsa, 'CHE', 'PH4H')].map(underWildcard);
  const signersWith = async (domain) => (await readPinned(await whoList(publisher, methods, { domain }))).signers;
  for (const stage of ['', '-DEV', '-UAT']) t.strictSame(await signersWith(coded(`Domains${stage}`)), [full(ec)]);
  t.strictSame(await signersWith(coded('Unknown')), []);
});

t.test("the date of WHO's list is the one that its proof covers", async (t) => {
  const list = await whoList(publisher);
  const { created, ...proof } = list.proof;
  t.equal((await readPinned({ ...list, proof: { ...proof, [terms.created]: created } })).issuedAt, NOW);
});

t.test('a pinned key, as people have it', async (t) => {
  const pem = pinnedKey.export({ type: 'spki', format: 'pem' });
  const files = {
    'PEM key': pem,
    'PEM certificate': `${publisher.certificate}`,
    'DER key': pinnedKey.export({ type: 'spki', format: 'der' }),
    'DER certificate': publisher.certificate.raw,
    'base64 key': `${spkiOf(publisher)}\n`,
    'base64 certificate': rawOf(publisher),
    JWK: toText(numbersOf(publisher)),
    JWKS: toText({ keys: [{ x5c: [rawOf(publisher)] }] }),
    'DID document': toText({ verificationMethod: [{ publicKeyJwk: numbersOf(publisher) }] }),
    ...savedAs(pem),
  };
  for (const [name, file] of Object.entries(files)) t.ok(readPinnedKey(Buffer.from(file)).equals(pinnedKey), name);

  for (const [file, cause] of [
    [publisher.key.export({ type: 'pkcs8', format: 'pem' }), /private key/],
    [`${pem}${ec.certificate}`, /2 keys/],
    ['{}', /no public key/],
    [spkiOf(publisher).slice(0, 60), /damaged/],
  ]) {
    t.throws(() => readPinnedKey(Buffer.from(file)), { name: 'InputError', message: cause });
  }
});
