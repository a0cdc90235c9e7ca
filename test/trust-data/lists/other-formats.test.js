// The signers of ICVPs and of health cards.
import { generateKeyPairSync, sign } from 'node:crypto';
import t from 'tap';
import { readTrustList } from '#trust-data/lists/read';
import { createIssuer } from '../../support/certificates.js';
import { scratch } from '../../support/command.js';
import { createCardIssuer, directoryOf } from '../../support/formats.js';
import { savedAs } from '../../support/saved-as.js';
import { startUpstream } from '../../support/upstreams/server.js';
import { cachedSource, failsWith, save } from '../sources/support.js';

const [clinic, centre] = await Promise.all([createCardIssuer(), createIssuer()]);
const read = (json, options) => readTrustList(Buffer.from(JSON.stringify(json)), options);

t.test("WHO's domains decide what a signer signs", async (t) => {
  const methods = ['DCC:BRA:DSC', 'ICVP:BRA:DSC', 'PH4H:BRA:DSC', 'ICVP:BRA:SCA', 'IPS:BRA:DSC'].map((place, at) => ({
    id: `did:web:who.example:v2:trustlist:${place}#AAA${at}`,
    publicKeyJwk: { x5c: [centre.certificate.raw.toString('base64')] },
  }));
  const signersOf = async (options) =>
    (await read({ verificationMethod: methods }, options)).signers.map(({ kid, format = 'dcc' }) => `${kid} ${format}`);
  t.strictSame(await signersOf(), ['AAA0 dcc', 'AAA1 icvp']);
  t.strictSame(await signersOf({ signs: 'icvp' }), ['AAA1 icvp', 'AAA2 icvp']);
});

t.test('a source may say that it signs ICVPs, and its copy is then closed to older releases', async (t) => {
  const folder = scratch();
  const path = save(folder, 'signer.pem', `${centre.certificate}`);
  const [plain, icvp] = [{ path }, { path, signs: 'icvp' }].map((source) => cachedSource('trust', source, folder));
  t.equal((await plain.refresh()).signers[0].format, undefined);
  t.equal((await icvp.refresh()).signers[0].format, 'icvp');
  t.strictSame([(await plain.cache.openLatest()).format, (await icvp.cache.openLatest()).format], [1, 2]);
  t.throws(() => cachedSource('rules', { path, signs: 'icvp' }), /signs has no use here/);
  await t.rejects(read(directoryOf(clinic), { signs: 'icvp' }), /sign no ICVPs/);
});

t.test('the VCI directory gives keys with their issuer and revocations', async (t) => {
  const listed = { ...clinic, jwk: { ...clinic.jwk, x5c: ['AAAA'] }, crl: { rids: ['a', 'b.17'] }, crlVersion: 1 };
  const broken = { ...clinic, iss: 'https://other.example', jwk: { ...clinic.jwk, crv: 'P-384' } };
  t.strictSame(await read(directoryOf(listed, broken)), {
    signers: [{ ...clinic.signer, revoked: ['a', 'b.17'] }],
    refused: [`signer ${clinic.kid}: a health card needs a P-256 key`],
  });
});

t.test('revocations that are announced and cannot be applied make the data incomplete', async (t) => {
  for (const changes of [
    { crlVersion: 1 },
    { crlVersion: 1, crl: { ctr: undefined, rids: [] } },
    { crlVersion: 2, crl: { rids: [] } },
    { crl: { method: 'hmac-patient', rids: [] } },
    { crl: { rids: [7] } },
  ]) {
    const { incomplete } = await read(directoryOf({ ...clinic, ...changes }));
    t.strictSame(incomplete, [{ data: 'revocations', kid: clinic.kid }], JSON.stringify(changes));
  }
});

const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-521' });
const pinnedKey = save(scratch(), 'vci.pem', publicKey.export({ type: 'spki', format: 'pem' }));
const text = JSON.stringify(directoryOf(clinic), null, 2);
const signatureOf = (list) => sign('sha512', Buffer.from(list), privateKey);

t.test('a pinned directory needs the signature in the file beside it', async (t) => {
  const folder = scratch();
  const source = cachedSource('trust', { path: folder, pinnedKey });
  save(folder, 'vci.json', text);
  await failsWith(t, source, /its signature .*vci\.sig/);
  save(folder, 'vci.sig', signatureOf(text));
  t.has(await source.refresh(), { signers: [clinic.signer], refused: [] });
  save(folder, 'vci.json', text.replace('clinic', 'forger'));
  await failsWith(t, source, /does not match the pinned key/);
  for (const [name, bytes] of Object.entries(savedAs(text))) {
    const options = { pinnedKey: publicKey, readSignatureFile: async () => signatureOf(text) };
    t.equal((await readTrustList(bytes, options)).signers.length, 1, name);
  }
});

t.test('so does one at a URL, and an older one is refused', async (t) => {
  let list = text;
  const upstream = await startUpstream(t, ({ url }) => ({
    body: String(url).includes('vci.sig') ? signatureOf(list) : list,
  }));
  const source = cachedSource('trust', { url: `${upstream.url}/vci.json`, pinnedKey });
  t.has(await source.refresh(), { signers: [clinic.signer] });
  list = JSON.stringify({ ...directoryOf(clinic), time: '2022-01-01T00:00:00Z' });
  await failsWith(t, source, /older|issued/);
});
