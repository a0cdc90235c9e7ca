import { createHash } from 'node:crypto';
import path from 'node:path';
import { createVerifier, InputError, ScanError } from 'dcc-validation/verify';
import t from 'tap';
import { cwd, issuer, payload, save, summary, valid } from '../cli/verify/support.js';
import { DAY, iso, NOW, rule } from '../support/certificates.js';
import { blankPng, qrPng } from '../support/pictures.js';
import { savedAs } from '../support/saved-as.js';

t.test('trust, rule, value set and revocation files as people save them', async (t) => {
  const hash = createHash('sha256').update(payload.v[0].ci).digest().toString('base64', 0, 16);
  const json = (value) => JSON.stringify(value, null, 2);
  const logic = { in: [{ var: 'payload.v.0.mp' }, { var: 'external.valueSets.accepted' }] };
  const clean = {
    trust: `${issuer.certificate}`,
    rules: json(rule({ Logic: logic, Description: [{ lang: 'en', desc: 'Accepted in Curaçao' }] })),
    valueSets: json({ accepted: [payload.v[0].mp] }),
    revocations: json({
      country: 'DE',
      expires: iso(NOW + DAY),
      kid: issuer.kid,
      hashType: 'UCI',
      entries: [{ hash }],
    }),
  };
  const load = (name, encode) =>
    createVerifier(
      Object.fromEntries(
        Object.entries(clean).map(([role, text]) => [role, [path.join(cwd, save(`${role} ${name}`, encode(text)))]]),
      ),
    );
  for (const how of Object.keys(savedAs(''))) {
    const verifier = await load(how, (text) => savedAs(text)[how]);
    const judgement = verifier.verify(valid, { to: 'NL' });
    t.strictSame([summary(judgement), judgement.results.at(-1).details], ['NOK REVOKED', 'Accepted in Curaçao'], how);
    await verifier.close();
  }
  await t.rejects(
    load('in Latin-1', (text) => Buffer.from(text, 'latin1')),
    /rules in Latin-1: not UTF-8/,
  );
});

t.test('the library', async (t) => {
  const verifier = await createVerifier({ trust: [path.join(cwd, 'signer.pem')] });
  for (const [options, expected] of [
    [undefined, 'OK'],
    [{ familyName: 'Lindqvist-Öhman', givenName: 'Ms Maja', dob: '1988-03-27' }, 'OK'],
    [{ givenName: 'Maja' }, 'OK'],
    [{ dob: '1988' }, 'CHK DOBNOMATCH'],
    [{ dob: '1988-03-27T00:00:00Z' }, 'OK'],
    [{ at: new Date((NOW + 400 * DAY) * 1000) }, 'NOK EXPIRED EXPIREDONDATE'],
    [{ to: 'NL' }, 'CHK NORULES'],
    [{ to: 'NL', mode: 'cryptographic' }, 'OK'],
  ]) {
    t.equal(summary(verifier.verify(valid, options)), expected, JSON.stringify(options));
  }
  t.equal(summary(verifier.verify('nonsense')), 'NOK PREFIX');
  t.match(await verifier.verifyFile(qrPng(valid)), [{ result: 'OK', payload }]);
  await t.rejects(verifier.verifyFile(blankPng()), ScanError);

  for (const options of [
    ...['2022-03-21', '2022-02-30T12:00:00Z', '', new Date(Number.NaN)].map((at) => ({ at })),
    ...['', 'QQ', 'Holland'].map((to) => ({ to })),
    ...['', '04/05/1979', '1979-02-30', '1979-13'].map((dob) => ({ dob })),
    ...['', '???', '山田'].map((givenName) => ({ givenName })),
    ...['', 'strict', 'constructor'].map((mode) => ({ mode })),
    { mode: 'structure', dob: '1988-03-27' },
    { dateOfBirth: '1970-01-01' },
    { dob: 1988 },
  ]) {
    t.throws(() => verifier.verify(valid, options), InputError, JSON.stringify(options));
  }
  for (const [sources, message] of [
    [{ trust: 'signer.pem' }, /^trust: expected array/],
    [{ revocation: ['batch.json'] }, /^revocation: is unknown/],
    [{ trust: [{ path: 'signer.pem', pinnedkey: 'key.pem' }] }, /pinnedkey: is unknown/],
  ]) {
    await t.rejects(createVerifier(sources), { name: 'InputError', message });
  }
  await verifier.close();
  t.throws(() => verifier.verify(valid), /closed/);
});

t.test('a file and a text given to the wrong method', async (t) => {
  const verifier = await createVerifier();
  t.throws(() => verifier.verify(Buffer.from(valid)), { name: 'InputError', message: 'go to verifyFile' });
  await t.rejects(verifier.verifyFile('anna.pdf'), { name: 'InputError', message: "a file's bytes" });
  await verifier.close();
});
