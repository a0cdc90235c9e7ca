import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { capture } from 'dcc-validation/backup';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import t from 'tap';
import { maskText } from '#backup/capture/mask-text';
import { createIssuer, issue, recovery, testResult, vaccination } from '../support/certificates.js';
import { build, claimsOf, hex, kidBytes, pack, signParts, toCbor, wrap } from '../support/cose.js';
import {
  asDigits,
  cardClaims,
  createCardIssuer,
  icvpDose,
  issueCard,
  issueIcvp,
  patient,
  signCard,
} from '../support/formats.js';

const [issuer, cardIssuer] = await Promise.all([createIssuer(), createCardIssuer()]);

function open(text) {
  const files = Object.fromEntries(Object.entries(unzipSync(capture(text))).map(([n, b]) => [n, Buffer.from(b)]));
  const message = Buffer.from(`${files['QR.base64']}`, 'base64');
  const readable = [files['payload.json'], files['README.txt'], message].join('\n');
  return { files, message, readable, payload: JSON.parse(files['payload.json']) };
}

t.test('a capture of a DCC', async (t) => {
  const written = vaccination({ ci: 'URN:UVCI:01:DE:Ab1/23#Z' });
  const [header, unprotected, content, signature] = signParts(issuer, { claims: claimsOf(written) });
  const { files, message, payload } = open(pack([header, unprotected, content, signature]));
  t.strictSame(payload, {
    ver: '1.3.0',
    nam: { fn: 'Xxxxxxxxx-Xxxxx', fnt: 'XXXXXXXXX@XXXXXX', gn: 'Xxxx Xxxx', gnt: 'XXXX@XXXX' },
    dob: '1988-99-99',
    v: [{ ...written.v[0], ci: 'URN:UVCI:01:DE:XXX!XX!X' }],
  });
  t.strictSame(
    message,
    Buffer.concat([hex('d2'), toCbor([header, unprotected, Buffer.alloc(content.length, 'X'), signature])]),
  );
  const hash = createHash('sha256').update(content).digest();
  t.strictSame([files['payload-sha.bin'], `${files['payload-sha.txt']}`], [hash, hash.toString('hex')]);
  t.equal(`${files['VERSION.txt']}`, '1.00');
  t.match(`${files['README.txt']}`, '"1": "DE"');
});

t.test('a capture of a health card', async (t) => {
  const jws = issueCard(cardIssuer, { vc: { rid: 'Ab3-xy' } });
  const { message, payload } = open(asDigits(jws));
  const [header, content, signature] = jws.split('.');
  t.equal(`${message}`, `${header}.${'X'.repeat(content.length)}.${signature}`);
  const patients = [
    patient({ name: [{ family: 'Xxxxxxxxx-Xxxxx', given: ['Xxxx', 'Xxxx'] }], birthDate: '1988-99-99' }),
  ];
  t.strictSame(payload, cardClaims(cardIssuer, { patients, vc: { rid: 'Xx9-xx' } }));
});

t.test('masking goes by Unicode category, and does not normalise', async (t) => {
  t.equal(maskText('aÄǅʰ王\u0903\u0301\u20dd7٣Ⅳ½'), 'xXXMRSss9812');
  t.equal(maskText('-., –«(]!_€<\u00a0\u2028\n\u200d😀'), '-., =QQQ!!@@_N??@');
  t.equal(maskText('u\u0308'), 'xs');
});

t.test('a faulty certificate is captured too', async (t) => {
  const payloadOf = (payload) => open(issue(issuer, payload).text).payload;
  t.strictSame(payloadOf({ dob: 19880327, v: { dn: '2', dt: '27.03.2021' }, photo: Buffer.alloc(9) }), {
    dob: 19889999,
    v: { dn: '2', dt: '99.99.9999' },
    photo: '(9 bytes)',
  });
  t.strictSame(payloadOf({ 'Anna B': 1, 'Lena K': 22 }), { 'Xxxx X': 9, 'Xxxx X#1': 99 });
  t.equal(payloadOf({ dob: '27.03.1988' }).dob, '99.99.9999');
  t.equal(payloadOf(vaccination({ ci: 'LINDQVIST-1' })).v[0].ci, 'XXXXXXXXX-X');
  const noCbor = open(build(issuer, { claims: Buffer.from('Lindqvist') }));
  t.equal(noCbor.payload, null);
  t.notMatch(noCbor.readable, 'Lindqvist');
  const deep = `${'['.repeat(30_000)}${']'.repeat(30_000)}`;
  t.ok(Array.isArray(open(signCard(cardIssuer, deflateRawSync(deep))).payload));
  t.throws(() => capture('HC1:abc'), /damaged or cut short \(BASE45\)/);
});

t.test('a message that could hide a name outside its payload is overwritten', async (t) => {
  const [header, unprotected, content, signature] = signParts(issuer);
  const inPieces = [
    hex('84'),
    toCbor(header),
    toCbor(unprotected),
    hex('5f'),
    toCbor(content),
    hex('ff'),
    toCbor(signature),
  ];
  for (const text of [
    build(issuer, { unprotected: { 99: 'Lindqvist' } }),
    build(issuer, { header: { 1: -7, 4: kidBytes(issuer), 15: 'Lindqvist' } }),
    wrap(Buffer.concat(inPieces)),
  ]) {
    t.match(`${open(text).message}`, /^X+$/);
  }
  t.match(`${open(issueCard(cardIssuer, {}, { sub: 'Lindqvist' })).message}`, /^X+\.X+\./);
});

const word = (alphabet, minLength) => fc.string({ unit: fc.constantFrom(...alphabet), minLength, maxLength: 12 });
/** No alphabet has a sign that masking writes, and the Latin one spells no word of the formats or of the README. */
const name = fc.oneof(
  ...['bdjkqvwzBDJKVWZüéł', 'αβγδεζΩΣή', 'бвгдежЩЯї', '王李张伟芳', 'عليمحد'].map((each) => word(each, 6)),
);
const people = fc.record({
  family: name,
  given: name,
  dob: fc
    .date({ min: new Date('1900'), max: new Date('2020'), noInvalidDate: true })
    .map((d) => d.toJSON().slice(0, 10)),
  id: word('ABCDEFGH1234567', 10),
});

const dcc = (make) => ({
  payloadOf: ({ family, given, dob, id }) =>
    make({ ci: `URN:UVCI:01:DE:${id}` }, { nam: { fn: family, fnt: family, gn: given, gnt: given }, dob }),
  sign: (payload) => issue(issuer, payload).text,
});
const icvp = (content) => ({
  payloadOf: ({ family, given, dob, id }) => ({
    n: `${given} ${family}`,
    gn: family,
    dob,
    nid: id,
    s: 'f',
    ...content,
  }),
  sign: (payload) => issueIcvp(issuer, payload),
});
const FORMATS = {
  vaccination: dcc(vaccination),
  test: dcc((entry, payload) => testResult({ nm: 'Swab', ma: '1232', ...entry }, payload)),
  recovery: dcc(recovery),
  'ICVP of 2024': icvp({ v: icvpDose({ tg: '1D47', vls: '2024-01-01', vle: '2034-01-01' }) }),
  'ICVP of 2025': icvp({ v: [icvpDose()] }),
  'ICVP of 2026': icvp({ v: '1.0.0', vx: { vp: 'a0K3X000004sZz1UAE', dv: '2026-01-01', bo: 'B-1', is: 'Clinic' } }),
  'health card': {
    payloadOf: ({ family, given, dob, id }) =>
      cardClaims(cardIssuer, {
        patients: [patient({ name: [{ family, given: [given] }], birthDate: dob })],
        vc: { rid: id },
      }),
    sign: (payload) => signCard(cardIssuer, deflateRawSync(JSON.stringify(payload))),
  },
};

/** Every place in a payload, as its parent and its key, and a new member in every object. */
const placesIn = (parent) =>
  typeof parent === 'object'
    ? [
        [parent, Array.isArray(parent) ? parent.length : 'extra'],
        ...Object.keys(parent).flatMap((key) => [[parent, key], ...placesIn(parent[key])]),
      ]
    : [];

/** The ways in which an issuer can put a person's data into the wrong place. */
const SLIPS = [
  ({ family }) => family,
  ({ given }) => `Dr. ${given.toUpperCase()} 1`,
  ({ dob }) => dob,
  ({ dob }) => `${dob}T08:00:00Z`,
  ({ dob }) => Number(dob.replaceAll('-', '')),
  ({ dob }) => `born ${dob.split('-').reverse().join('.')}`,
  ({ id }) => id,
  ({ id, family, dob }) => ({ [family]: [id], [id]: { dob } }),
];

for (const [format, { payloadOf, sign }] of Object.entries(FORMATS)) {
  const staysAnonymous = (person, firstSlip) => {
    const { family, given, dob, id } = person;
    const secrets = [family, given, id, dob, dob.replaceAll('-', ''), dob.split('-').reverse().join('.')];
    for (const index of placesIn(payloadOf(person)).keys()) {
      const payload = structuredClone(payloadOf(person));
      const [parent, key] = placesIn(payload)[index];
      parent[key] = SLIPS[(firstSlip + index) % SLIPS.length](person);
      const readable = open(sign(payload)).readable.toUpperCase();
      for (const secret of secrets) assert.ok(!readable.includes(secret.toUpperCase()), `${secret} shows in ${key}`);
    }
  };
  t.doesNotThrow(
    () => fc.assert(fc.property(people, fc.nat(SLIPS.length - 1), staysAnonymous), { seed: 2021, numRuns: 16 }),
    `${format}: no name, birth date or identifier survives in any member`,
  );
}
