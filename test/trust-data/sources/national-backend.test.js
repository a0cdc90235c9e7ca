import { generateKeyPairSync } from 'node:crypto';
import t from 'tap';
import { createIssuer, rule } from '../../support/certificates.js';
import { scratch } from '../../support/command.js';
import { startNationalBackend } from '../../support/upstreams/national-backend.js';
import { at, cutOff } from '../../support/upstreams/server.js';
import { cachedSource, failsWith, kidsOf, save, valueSet } from './support.js';

const [anna, ben, carl] = await Promise.all([createIssuer(), createIssuer(), createIssuer()]);

async function signersFrom(t, ...signers) {
  const backend = await startNationalBackend(t);
  backend.trust(...signers);
  const source = cachedSource('trust', { nationalBackend: `${backend.url}/` });
  const kids = async () => kidsOf((await source.refresh()).signers);
  t.same(await kids(), kidsOf(signers));
  return { backend, source, kids };
}

t.test('signers are resumed, withdrawn and reinstated', async (t) => {
  const { backend, kids } = await signersFrom(t, anna, ben);
  backend.trust(carl);
  backend.withdraw(anna);
  backend.requests.length = 0;
  t.same(await kids(), kidsOf([ben, carl]));
  t.same(backend.requests, ['/signercertificateUpdate', '/signercertificateUpdate', '/signercertificateStatus']);
  backend.trust(anna);
  t.same(await kids(), kidsOf([anna, ben, carl]));
});

t.test('a backend that has renumbered is read from the start', async (t) => {
  const { backend, kids } = await signersFrom(t, anna, ben);
  backend.renumber();
  backend.trust(carl);
  t.same(await kids(), kidsOf([anna, ben, carl]));
});

t.test('an unusable or missing signer is reported, and costs no other', async (t) => {
  const { backend, source, kids } = await signersFrom(t, anna);
  backend.trust({ kid: 'AAAAAAAAAAA=', certificate: { raw: Buffer.from('junk') } }, ben);
  t.match(await source.refresh(), { signers: { length: 2 }, refused: [/AAAAAAAAAAA=: .*damaged/] });

  backend.trust(carl);
  backend.intercept = at(/Update/, () => ({ status: 204 }));
  t.same(await kids(), kidsOf([anna, ben]));
  t.ok((await source.held()).refused.includes(`signer ${carl.kid}: listed, but never sent`));
  backend.intercept = undefined;
  t.same(await kids(), kidsOf([anna, ben, carl]));
});

t.test('a bad answer about signers changes nothing', async (t) => {
  const { backend, source, kids } = await signersFrom(t, anna);
  backend.trust(ben);
  for (const [intercept, cause] of [
    [at(/Update/, cutOff), /closed before/],
    [at(/Update/, () => ({ body: 'MII' })), /X-KID or X-RESUME-TOKEN is missing/],
    [at(/Update/, () => ({ headers: { 'x-kid': ben.kid, 'x-resume-token': 9 } })), /does not advance/],
    [at(/Status/, () => ({ status: 500 })), /signercertificateStatus: answered with status 500/],
    [at(/Status/, () => ({ body: { code: '0x500' } })), /malformed answer/],
    [at(/Status/, () => ({ body: [] })), /turned up empty/],
  ]) {
    backend.intercept = intercept;
    await failsWith(t, source, cause);
  }
  backend.intercept = undefined;
  t.same(await kids(), kidsOf([anna, ben]), 'the token has not moved either');
});

const newRule = rule({ Version: '1.0.1' });
for (const [role, list, first, second, contents, expected] of [
  [
    'rules',
    'rules',
    rule(),
    newRule,
    (copy) => copy.rules.map(({ identifier }) => identifier),
    Array(2).fill('VR-NL-0001'),
  ],
  ['valueSets', 'valuesets', valueSet('a', '1'), valueSet('b', '2'), (copy) => copy.valueSets, { a: ['1'], b: ['2'] }],
]) {
  t.test(`${role} are checked against their hashes and the pinned key`, async (t) => {
    const backend = await startNationalBackend(t);
    const { key, url, publicKey } = backend;
    const source = cachedSource(role, { nationalBackend: url, pinnedKey: save(scratch(), 'key', publicKey) });
    const unpinned = cachedSource(role, { nationalBackend: url });
    backend[role] = [first];
    await source.refresh();
    backend.requests.length = 0;
    await source.refresh();
    t.same(backend.requests, [`/${list}`], 'an unchanged list is all that is asked for');

    backend[role] = [first, second];
    const [theList, anItem] = [new RegExp(`^/${list}$`), /[0-9a-f]{64}$/];
    const altered = (_request, _response, answer) => ({ ...answer, body: `${answer.body} ` });
    for (const [intercept, cause, target = source] of [
      [at(theList, altered), /not signed by the pinned key/],
      [at(anItem, altered), /does not match its hash/],
      [at(anItem, altered), /does not match its hash/, unpinned],
      [at(anItem, () => ({ status: 404 })), /status 404/],
      [at(anItem, cutOff), /closed before/],
      [at(theList, () => ({ body: [{ country: 'NL', hash: '../publickey' }] })), /malformed answer/, unpinned],
    ]) {
      backend.intercept = intercept;
      await failsWith(t, target, cause);
    }
    backend.intercept = undefined;
    backend.key = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
    await failsWith(t, source, /not signed by the pinned key/);
    backend.key = undefined;
    await failsWith(t, source, /not signed, although a key is pinned/);
    t.same(contents(await unpinned.refresh()), expected);

    backend.key = key;
    t.same(contents(await source.refresh()), expected);
    backend[role] = [];
    await failsWith(t, source, /turned up empty/);
  });
}

t.test('an item needs no signature of its own, and an unusable rule touches only its country', async (t) => {
  const backend = await startNationalBackend(t);
  const pinnedKey = save(scratch(), 'key', backend.publicKey);
  backend.rules = [rule(), rule({ Identifier: 'VR-AT-0001', Country: 'AT', Logic: null })];
  backend.intercept = at(/[0-9a-f]{64}$/, (_request, _response, { body }) => ({ body }));
  const { rules, incomplete } = await cachedSource('rules', { nationalBackend: backend.url, pinnedKey }).refresh();
  t.match(rules, { length: 1, 0: { country: 'NL' } });
  t.strictSame(incomplete, [{ data: 'acceptanceRules', country: 'AT' }]);
});
