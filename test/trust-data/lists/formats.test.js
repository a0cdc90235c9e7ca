import { Encoder } from 'cbor-x';
import t from 'tap';
import { InputError } from '#shared/errors';
import { signerFromCertificate } from '#trust-data/lists/certificate';
import { createIssuer } from '../../support/certificates.js';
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
  OID,
  rawOf,
  read,
  rsa,
  spkiOf,
  swedishPayload,
  swissKey,
  toText,
} from './lists.js';

const base64 = (text) => Buffer.from(text).toString('base64');
const dutch = {
  nl_keys: { other: {} },
  eu_keys: {
    [ec.kid]: [{ subjectPk: spkiOf(ec), keyUsage: ['t'], ian: 'NL', san: 'CUW' }],
    [rsa.kid]: [{ subjectPk: spkiOf(rsa), keyUsage: [] }],
  },
};
const fromDutch = [{ ...bare(ec), country: 'NL', usages: ['t'] }, bare(rsa)];
const swiss = { certs: [swissKey(ec, 'tr'), swissKey(rsa)] };
const fromSwiss = [{ ...bare(ec), usages: ['t', 'r'] }, bare(rsa)];
const austrian = new Encoder({ useRecords: false, variableMapSize: true }).encode({
  c: both.map(({ kid, certificate }) => ({ i: Buffer.from(kid, 'base64'), c: certificate.raw })),
});

const TEXT_LISTS = {
  PEM: [`Bag Attributes\n${ec.certificate}\n# the next\n${rsa.certificate}`, both.map(full)],
  'base64 DER': [rawOf(ec), [full(ec)]],
  gateway: [both.map((issuer) => gatewayItem(issuer)), both.map(full)],
  German: [germanList(ec), both.map(full)],
  'German without its signature': [germanList(ec).replace(/.*\n/, ''), both.map(full)],
  'bare keys': [both.map(bare), both.map(bare)],
  JWKS: [{ keys: [{ ...numbersOf(ec), kid: ec.kid }, { x5c: [rawOf(rsa), rawOf(ec)] }] }, [bare(ec), full(rsa)]],
  'WHO v2': [{ verificationMethod: [didMethod(ec, 'DEU'), didMethod(rsa, 'CHE')] }, both.map(full)],
  'WHO v1': [
    {
      verificationMethod: [
        'did:web:x',
        { id: `did:web:x:trustlist:est#${ec.kid}`, publicKeyJwk: { x5c: [rawOf(ec)] } },
      ],
    },
    [{ ...full(ec), country: 'EE' }],
  ],
  Dutch: [dutch, fromDutch],
  'Dutch in its envelope': [{ payload: base64(JSON.stringify(dutch)), signature: 'AAAA' }, fromDutch],
  Swedish: [jws(ec, swedishPayload()), both.map(full)],
  "Swedish, the token's payload": [swedishPayload(), both.map(full)],
  Swiss: [jws(rsa, swiss), fromSwiss],
  'Swiss with active ids': [`${jws(rsa, swiss)}\n${jws(rsa, { activeKeyIds: [rsa.kid] })}`, [bare(rsa)]],
  'Swiss with no active id': [{ ...swiss, activeKeyIds: [] }, []],
  French: [{ certificatesDCC: { [ec.kid]: base64(rawOf(ec)), [rsa.kid]: base64(spkiOf(rsa)) } }, [full(ec), bare(rsa)]],
  Sanipasse: [
    {
      [rsa.kid]: {
        subject: 'CN=x, C=CH',
        notBefore: '2021-05-01T00:00:00.000Z',
        notAfter: '2023-05-01T12:00:00.000Z',
        publicKeyPem: spkiOf(rsa),
      },
    },
    [full(rsa)],
  ],
};

for (const [name, [list, signers]] of Object.entries(TEXT_LISTS)) {
  t.test(name, async (t) => {
    const files = [list, ...Object.values(savedAs(toText(list)))];
    const lists = await Promise.all(files.map((file) => read(file)));
    t.strictSame(lists, Array(files.length).fill({ signers, refused: [] }), 'however it is saved');
    await t.rejects(read(toText(list).slice(0, toText(list).length * 0.6)), InputError, 'cut short');
  });
}

t.test('binary lists', async (t) => {
  t.strictSame((await read(Buffer.concat(both.map(({ certificate }) => certificate.raw)))).signers, both.map(full));
  t.strictSame((await read(austrian)).signers, both.map(full));
  await t.rejects(read(ec.certificate.raw.subarray(0, 200)), /damaged/);
  await t.rejects(read(austrian.subarray(0, 200)), /damaged/);
});

t.test('key usages', async (t) => {
  const usagesOf = async (usages, known) =>
    signerFromCertificate((await createIssuer({ usages })).certificate.raw, known).usages;
  t.strictSame(await usagesOf([`${OID}.1`]), ['t']);
  t.strictSame(await usagesOf(['1.3.6.1.4.1.0.1847.2021.1.1', `${OID}.3`]), ['t', 'r'], 'both spellings');
  t.equal(await usagesOf(['1.3.6.1.5.5.7.3.2', `${OID}.12`]), undefined, 'others restrict nothing');
  t.strictSame(await usagesOf([`${OID}.1`], { usages: ['v', 't'] }), ['t'], 'a list cannot widen them');
  await t.rejects(usagesOf([`${OID}.1`], { usages: ['v'] }), /no key usage in common/);

  const list = swedishPayload();
  list.dsc_trust_list.CH.eku = { [rsa.kid]: [`${OID}.1`] };
  t.strictSame((await read(list)).signers[1].usages, ['t'], "Sweden's own");
});

t.test("a signer's country", async (t) => {
  const countryOf = async (subject, known) =>
    signerFromCertificate((await createIssuer({ subject })).certificate.raw, known).country;
  t.equal(await countryOf('CN=x, C=EL'), 'GR');
  t.equal(await countryOf('C=DE', { country: 'uk' }), 'GB', 'the list comes first');
  t.equal(await countryOf('CN=x\\, C=FR'), undefined, "another attribute's text is no country");
  t.equal(
    (await read({ verificationMethod: [didMethod(ec, 'XXH')] })).signers[0].country,
    'DE',
    'nor is an organisation',
  );
});

t.test('kids are kept, in standard base64', async (t) => {
  const { signers } = await read(['-_-_-_-_-_8', base64('key-one-pro')].map((kid) => ({ ...bare(ec), kid })));
  t.strictSame(
    signers.map(({ kid }) => kid),
    ['+/+/+/+/+/8=', 'a2V5LW9uZS1wcm8='],
  );
});

t.test('only DCC document signers are taken', async (t) => {
  const { keyusage, domain, ...onlyById } = didMethod(rsa, 'CHE', 'DCC', 'SCA');
  const others = [
    didMethod(rsa, 'CHE', 'DCC', 'CSCA'),
    didMethod(rsa, 'CHE', 'PH4H'),
    { ...didMethod(rsa, 'CHE'), keyusage: { code: '#DECA' } },
    onlyById,
  ];
  const items = [{ certificateType: 'CSCA' }, { certificateType: 'UPLOAD' }, { rawData: null }];
  for (const list of [
    { verificationMethod: [...others, didMethod(ec, 'DEU')] },
    [...items.map((changes) => gatewayItem(rsa, changes)), gatewayItem(ec)],
    { keys: [{ use: 'enc', x5c: [rawOf(rsa)] }, { x5c: [rawOf(ec)] }] },
  ]) {
    t.strictSame(await read(list), { signers: [full(ec)], refused: [] });
  }
});

t.test('an unusable signer is reported and left out', async (t) => {
  const good = { ...numbersOf(ec), kid: ec.kid };
  for (const [list, reason] of [
    [
      [gatewayItem(rsa, { rawData: 'AAAA', thumbprint: null }), gatewayItem(ec)],
      `signer ${rsa.kid}: the X.509 certificate is damaged`,
    ],
    [[gatewayItem(rsa, { rawData: rawOf(ec) }), gatewayItem(ec)], /thumbprint/],
    [[null, bare(ec)], 'signer number 1: publicKey is missing or not base64'],
    [[{ ...bare(rsa), kid: '\x1b[2J' }, bare(ec)], 'signer \\u001b[2J: the kid is missing or not base64'],
    [{ keys: [{ ...good, y: good.x }, good] }, /the public key is damaged/],
    [{ certs: [swissKey(rsa, 'l'), swissKey(ec)] }, /may sign no vaccination/],
    [`${ec.key.export({ type: 'pkcs8', format: 'pem' })}${ec.certificate}`, /a PRIVATE KEY is no certificate/],
  ]) {
    const { signers, refused } = await read(list);
    t.strictSame([signers.map(({ kid }) => kid), refused.length], [[ec.kid], 1]);
    t.match(refused[0], reason);
  }
});

t.test('what is no trust list is refused with the cause', async (t) => {
  for (const [list, cause] of [
    ['', /empty/],
    ['<!doctype html>', /not a trust list/],
    [{ error: 'unauthorised' }, /not a trust list/],
    ['// Ours\n{"keys": [,]}', /not valid JSON \(line 2\)/],
    [[1, 2], /not a trust list/],
    [{ keys: 'none' }, /keys is not an array/],
    [{ verificationMethod: ['did:web:example.org'] }, /only refers to keys/],
    [jws(rsa, { activeKeyIds: [] }), /only the Swiss active key ids/],
    [`${jws(rsa, swiss)}\n${jws(rsa, { activeKeyIds: [] }).slice(0, 30)}`, /damaged or cut short/],
  ]) {
    await t.rejects(read(list), { name: 'InputError', message: cause });
  }
});
