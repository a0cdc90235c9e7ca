import t from 'tap';
import { readLeniently } from '#certificates/dcc/lenient';
import { readStrictly } from '#certificates/dcc/strict';
import { readClaims } from '#certificates/hcert/claims';
import { recovery, testResult, vaccination } from '../../support/certificates.js';
import { claimsOf, RAW, withRaw } from '../../support/cose.js';

const asJson = (payload) => JSON.parse(JSON.stringify(payload));
const fitsIn = (payload) => [readLeniently, readStrictly].map((read) => read(asJson(payload)) !== undefined);
const each = (t, expected, payloads) => {
  for (const [why, payload] of Object.entries(payloads)) t.strictSame(fitsIn(payload), expected, why);
};
const holder = (changes) => vaccination({}, changes);
const antigen = (changes) => testResult({ tt: 'LP217198-3', ma: '1232', ...changes });
const recovered = (df, du) => recovery({ fr: '2021-01-01', df, du });

t.test('what Annex V allows', async (t) => {
  each(t, [true, true], {
    'a booster': vaccination({ dn: 2, sd: 1 }),
    'a leap day': vaccination({ dt: '2024-02-29' }),
    'an antigen test without a centre': antigen({ tc: undefined }),
    'an offset in hours': testResult({ sc: '2021-08-20T12:03:12+02' }),
    'an offset without a colon': testResult({ sc: '2021-08-20T12:03:12-0230' }),
    'days 11 to 180 of a recovery': recovered('2021-01-12', '2021-06-30'),
    'only a given name': holder({ nam: { gn: 'Sukarti', gnt: 'SUKARTI' } }),
    'a month of birth': holder({ dob: '1901-08' }),
    'no birth date': holder({ dob: '' }),
    '80 characters beyond the basic plane': vaccination({ is: '𠀀'.repeat(80) }),
    'unknown members': vaccination({ lot: 7 }, { meta: {} }),
  });
});

t.test('what only issuers who test their output are told about', async (t) => {
  each(t, [true, false], {
    'null groups': holder({ t: null }),
    'empty groups': holder({ r: [] }),
    'a null name': holder({ nam: { fn: 'A', fnt: 'A', gn: null } }),
    'no native name': holder({ nam: { fnt: 'A' } }),
    'a space in a standardised name': holder({ nam: { fn: 'A B', fnt: 'A B' } }),
    'a long name': holder({ nam: { fn: 'A', fnt: 'A'.repeat(81) } }),
    'XX in a birth date': holder({ dob: '1964-XX-XX' }),
    'born before 1900': holder({ dob: '1899-12-31' }),
    'a short version': holder({ ver: '1.3' }),
    'dose 0': vaccination({ dn: 0 }),
    'a space after a code': vaccination({ mp: 'EU/1/20/1507 ' }),
    'a time in a date': vaccination({ dt: '2021-06-01T10:00:00Z' }),
    'a long issuer': vaccination({ is: 'A'.repeat(81) }),
    'sampling without an offset': testResult({ sc: '2021-08-20T12:03:12' }),
    'sampling to the millisecond': testResult({ sc: '2021-08-20T12:03:12.123Z' }),
    'a laboratory test without a centre': testResult({ tc: undefined }),
    'a laboratory test with a device': testResult({ ma: '1232' }),
    'an antigen test without a device': antigen({ ma: undefined }),
    'an antigen test with a name': antigen({ nm: 'A' }),
    'a recovery from day 10': recovered('2021-01-11', '2021-06-30'),
    'a recovery until day 181': recovered('2021-01-12', '2021-07-01'),
  });
});

t.test('what nobody can judge', async (t) => {
  each(t, [false, false], {
    'no version': holder({ ver: undefined }),
    'no dob': holder({ dob: null }),
    'no standardised name': holder({ nam: { fn: 'A', gn: 'B' } }),
    'two groups': { ...vaccination(), ...recovery() },
    'two entries': holder({ v: [...vaccination().v, ...vaccination().v] }),
    'an entry without its list': holder({ v: vaccination().v[0] }),
    'a dose as text': vaccination({ dn: '2' }),
    'half a dose': vaccination({ dn: 1.5 }),
    'a result as a number': testResult({ tr: 260373001 }),
    '29 February 2021': vaccination({ dt: '2021-02-29' }),
    'month 17': recovery({ du: '2022-17-01' }),
    'hour 25': testResult({ sc: '2021-08-20T25:00:00Z' }),
  });
  for (const [type, make] of Object.entries({ v: vaccination, t: testResult, r: recovery })) {
    for (const member of Object.keys(make()[type][0]).filter((name) => name !== 'tc')) {
      t.strictSame(fitsIn(make({ [member]: undefined })), [false, false], `${type} without ${member}`);
    }
  }
});

t.test('what is tidied', async (t) => {
  const bent = vaccination(
    { ci: ' A ', dt: '2021-06-01T00:30:00+02:00', lot: null },
    { dob: '1988-03-27T00:00:00', t: null, r: [] },
  );
  t.strictSame(readLeniently(bent), vaccination({ ci: 'A', dt: '2021-06-01' }));
});

t.test('CBOR that JSON does not have', async (t) => {
  const read = (raw) => readClaims(withRaw(claimsOf(RAW), raw), 'lenient').payload(1);
  const time = '2021-06-01T00:30:00+02:00';
  t.equal(read(`c0 7819 ${Buffer.from(time).toString('hex')}`), time, 'a tagged date keeps its offset');
  t.strictSame(read('83 f94000 fa40000000 fb4000000000000000'), [2, 2, 2], 'whole floats');
  t.strictSame(read('83 4100 f7 f97e00'), [null, null, null], 'bytes, undefined and NaN');
  const object = read(`a2 69 ${Buffer.from('__proto__').toString('hex')} a1 6176 01 01 01`);
  t.strictSame([Object.keys(object), object.v], [[], undefined], 'no prototype is set');
});
