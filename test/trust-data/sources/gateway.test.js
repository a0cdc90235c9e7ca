import t from 'tap';
import { iso, NOW, rule } from '../../support/certificates.js';
import { scratch } from '../../support/command.js';
import { signCms } from '../../support/upstreams/cms.js';
import { startGateway } from '../../support/upstreams/gateway.js';
import { certify } from '../../support/upstreams/pki.js';
import { at, cutOff } from '../../support/upstreams/server.js';
import { batch, cachedSource, failsWith, kidsOf, save, valueSet } from './support.js';

t.test('signers load in every style of CMS that states send', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('DE');
  await gateway.onboard('CH', 'rsa');
  const styles = [
    {},
    { der: true },
    { detached: false },
    { attributes: false },
    { digest: 'sha1' },
    { digest: 'sha512', plainRsa: true },
    { plainRsa: true, attributes: false },
    { byKeyId: true },
  ];
  const signers = [];
  for (const style of styles)
    for (const country of ['DE', 'CH']) signers.push(await gateway.addSigner(country, { style }));
  const source = cachedSource('trust', gateway.source);
  const copy = await source.refresh();
  t.same([kidsOf(copy.signers), copy.refused], [kidsOf(signers), []]);

  const withdrawn = signers.pop();
  gateway.items = gateway.items.filter((item) => item !== withdrawn.item);
  t.same(kidsOf((await source.refresh()).signers), kidsOf(signers));
  gateway.items = gateway.items.filter(({ certificateType }) => certificateType !== 'DSC');
  await failsWith(t, source, /turned up empty/);
});

t.test('a signer is left out if any link of its chain fails', async (t) => {
  const gateway = await startGateway(t);
  const older = await gateway.onboard('DE');
  const germany = await gateway.onboard('DE');
  const france = await gateway.onboard('FR');
  const good = [await gateway.addSigner('DE'), await gateway.addSigner('DE', older)];
  const [csca, upload] = await Promise.all([certify('C=DE, CN=CSCA'), certify('C=DE, CN=Upload')]);
  gateway.list('CSCA', csca, csca);
  gateway.list('UPLOAD', upload, await certify('CN=Trust anchor'));

  async function withItem(changes) {
    const signer = await gateway.addSigner('DE');
    Object.assign(signer.item, changes);
    return signer;
  }
  const ofAnother = (style) => withItem({ signature: signCms(germany.upload, good[0].certificate.raw, style) });
  const bad = [
    [csca, /not signed by the trust anchor/],
    [upload, /not signed by the trust anchor/],
    [await gateway.addSigner('DE', { csca }), /not issued by a CSCA of DE/],
    [await gateway.addSigner('DE', { csca: france.csca }), /not issued by a CSCA of DE/],
    [await gateway.addSigner('DE', { upload }), /not signed by an upload certificate of DE/],
    [await gateway.addSigner('DE', { upload: france.upload }), /not signed by an upload certificate of DE/],
    [await gateway.addSigner('DE', { upload: { ...germany.upload, key: upload.key } }), /does not verify/],
    [await ofAnother({ detached: true }), /does not verify/],
    [await ofAnother({ detached: false }), /does not verify/],
    [await ofAnother({ attributes: false }), /does not verify/],
    [await withItem({ signature: 'MIAGCSqG' }), /not CMS/],
    [await gateway.addSigner('DE', { style: { chain: [upload] } }), /with one certificate/],
    [await withItem({ thumbprint: '00' }), /thumbprint/],
    [await withItem({ rawData: null, signature: null }), /thumbprint/],
  ];
  const { signers, refused } = await cachedSource('trust', gateway.source).refresh();
  t.same(kidsOf(signers), kidsOf(good));
  t.equal(refused.length, bad.length);
  for (const [{ kid }, reason] of bad)
    t.match(
      refused.find((note) => note.includes(kid)),
      reason,
    );
});

t.test('the wrong anchor, client or server is named', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('DE');
  await gateway.addSigner('DE');
  const { pem } = await certify('C=DE, CN=Stranger');
  const [cert, key] = ['cert', 'key'].map((name) => save(scratch(), name, pem[name]));
  for (const [changes, cause] of [
    [{ trustAnchor: cert }, /every CSCA is refused, such as .*not signed by the trust anchor/],
    [{ clientCertificate: cert, clientKey: key }, /status 401/],
    [{ clientKey: key }, /clientCertificate and clientKey must be a matching/],
    [{ ca: cert }, /unable to verify/],
  ]) {
    await failsWith(t, cachedSource('trust', { ...gateway.source, ...changes }), cause);
  }
  t.throws(
    () => cachedSource('trust', { ...gateway.source, trustAnchor: key }),
    /trust\[0\]\.trustAnchor: .*not a certificate/,
  );
  gateway.mayReadRevocations = false;
  await failsWith(t, cachedSource('revocations', gateway.source), /revocation-list: answered with status 403/);
});

t.test('rules must be signed by their own country', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('NL');
  await gateway.onboard('AT');
  const germany = await gateway.onboard('DE');
  const long = [{ lang: 'de', desc: 'Müssen '.repeat(400) }];
  gateway.addRule(rule());
  gateway.addRule(rule({ Version: '1.0.1' }));
  gateway.addRule(rule({ Identifier: 'VR-DE-0001', Country: 'DE', Description: long }));
  const source = cachedSource('rules', gateway.source);
  t.match((await source.refresh()).rules, {
    length: 3,
    ...[{ country: 'NL' }, { country: 'NL' }, { country: 'DE', descriptions: long }],
  });

  const [acceptance, invalidation] = ['acceptanceRules', 'invalidationRules'];
  for (const [options, cause, changes, data] of [
    [{ upload: germany.upload }, /rules\/NL: VR-NL-0002: not signed by an upload certificate of NL/, {}, [acceptance]],
    [{ country: 'DE' }, /DE signed another country's rule/, {}, [acceptance]],
    [{}, /Logic must be/, { Logic: null, Type: 'Invalidation' }, [invalidation]],
    [{}, /Type must be/, { Type: 'Other' }, [acceptance, invalidation]],
  ]) {
    gateway.addRule(rule({ Identifier: 'VR-NL-0002', ...changes }), options);
    const { rules, refused, incomplete } = await source.refresh();
    t.match({ rules, refused }, { rules: { length: 3 }, refused: [cause] });
    t.strictSame(
      incomplete,
      data.map((data) => ({ data, country: options.country ?? 'NL' })),
    );
    gateway.rules.pop();
  }
  gateway.addRule(rule({ Identifier: 'VR-NL-0002', Engine: '' }));
  t.has(await source.refresh(), { rules: { length: 4 }, incomplete: undefined }, 'an empty Engine is read');
  gateway.intercept = at(/rules\/DE/, cutOff);
  await failsWith(t, source, /closed before/);
});

t.test('value sets load whole', async (t) => {
  const gateway = await startGateway(t);
  gateway.valueSets = [valueSet('sct/vaccines', '1'), valueSet('tests', '2', '3')];
  const source = cachedSource('valueSets', gateway.source);
  t.same((await source.refresh()).valueSets, { 'sct/vaccines': ['1'], tests: ['2', '3'] });
  gateway.intercept = at(/tests/, () => ({ status: 404 }));
  await failsWith(t, source, /valuesets\/tests: answered with status 404/);
});

t.test('a thumbprint may lack its leading zeros', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('DE');
  let signer;
  do signer = await gateway.addSigner('DE');
  while (!signer.item.thumbprint.startsWith('0'));
  signer.item.thumbprint = signer.item.thumbprint.replace(/^0+/, '');
  t.ok(kidsOf((await cachedSource('trust', gateway.source).refresh()).signers).includes(signer.kid));
});

t.test('what has ended does not fail its source when its upload certificate is replaced', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('NL');
  const { upload } = await gateway.onboard('FR');
  gateway.addRule(rule());
  gateway.addRule(
    rule({ Identifier: 'VR-FR-0001', Country: 'FR', ValidFrom: iso(NOW - 200), ValidTo: iso(NOW - 100) }),
  );
  gateway.addBatch(batch(['a'], { country: 'FR', expires: iso(NOW - 100) }));
  gateway.items = gateway.items.filter(({ kid }) => kid !== upload.kid);
  await gateway.onboard('FR');

  const { rules, refused } = await cachedSource('rules', gateway.source).refresh();
  t.strictSame(
    rules.map(({ country }) => country),
    ['NL'],
  );
  t.match(refused, [/VR-FR-0001.*has ended/]);
  await t.resolves(cachedSource('revocations', gateway.source).refresh());
});

t.test('a participant that is no country can revoke', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('XX');
  gateway.addBatch(batch(['a'], { country: 'XX' }));
  t.match((await cachedSource('revocations', gateway.source).refresh()).revocations.segments, [{ live: 1 }]);
});
