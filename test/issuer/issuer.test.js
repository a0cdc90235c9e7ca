import { readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createVerifier } from 'dcc-validation/verify';
import t from 'tap';
import { peekCredential } from '#certificates/formats';
import { issueCertificate } from '#issuer/certificates';
import { createIssuer, openIssuer, revoke, sourcesOf } from '#issuer/folder';
import { ACCEPT_VALUES } from '#shared/protocol/accept';
import { DAY, date, iso, NOW, TRAVELLER } from '../support/certificates.js';
import { scratch } from '../support/command.js';

const folder = scratch();
await createIssuer(folder);
const issuer = await openIssuer(folder);
const issue = (type, changes) => issueCertificate(issuer, { ...TRAVELLER, type, ...changes });
const revoked = ['v', 'polio'].map((type) => issue(type));
for (const text of [...revoked, ...revoked]) await revoke(issuer, text);

const verifier = await createVerifier(sourcesOf(folder));
t.teardown(() => verifier.close());

const { dateOfBirth: dob, ...names } = TRAVELLER;
function verdict(text, options = {}) {
  const { result, results } = verifier.verify(text, options.mode ? options : { ...names, dob, to: 'NL', ...options });
  return [result, ...results.filter((each) => each.result !== 'OK').map(({ identifier }) => identifier)].join(' ');
}

for (const type of ACCEPT_VALUES) {
  t.test(`a certificate of type ${type}`, async (t) => {
    const text = issue(type);
    t.equal(verdict(text, { accept: [type] }), 'OK', 'counts today');
    t.equal(verdict(text, { accept: [type], at: iso(NOW + 8 * DAY) }), 'OK', 'and for the next week');
    t.equal(verdict(text, { mode: 'structure' }), 'OK');
    t.match(verdict(text, { accept: [type === 'r' ? 'v' : 'r'] }), /^NOK WRONGCERT/);
    t.match(JSON.stringify(peekCredential(text).payload), 'TEST ONLY');
  });
}

t.test('the dose and the date vary the verdict', async (t) => {
  const daysAgo = (type, days, options) =>
    verdict(issue(type, { date: date(NOW - days * DAY) }), { accept: [type], ...options });
  t.equal(verdict(issue('v', { dose: [1, 2] })), 'CHK VR-NL-0001');
  t.equal(daysAgo('tp', 11), 'CHK TR-NL-0001');
  t.equal(daysAgo('yellow-fever', 3), 'NOK NOTYETVALIDONDATE');
  t.equal(daysAgo('yellow-fever', 9000), 'OK');
  t.equal(daysAgo('polio', 400), 'NOK EXPIREDONDATE');
  t.equal(daysAgo('tr', -30, { at: iso(NOW + 31 * DAY) }), 'OK', 'a test can be dated for a later trip');
});

t.test('a holder may have one name and a partial date of birth', async (t) => {
  const text = issueCertificate(issuer, { familyName: 'Σοφία', dateOfBirth: '1960', type: 'v' });
  t.equal(verdict(text, { mode: 'structure' }), 'OK');
  t.strictSame(peekCredential(text).payload.nam, { fn: 'Σοφία', fnt: 'SOFIA' });
});

t.test('revoking', async (t) => {
  for (const text of revoked) t.equal(verdict(text), 'NOK REVOKED');
  t.equal(readdirSync(path.join(folder, 'revocations')).length, 1 + revoked.length, 'a repeat adds no batch');
  await t.rejects(revoke(await createIssuer(scratch()), revoked[0]), /not from this issuer/);
});

t.test('the folder', async (t) => {
  t.strictSame(verifier.refused, []);
  t.equal(statSync(path.join(folder, 'keys/dcc.pem')).mode & 0o777, 0o600);
  await t.rejects(openIssuer(scratch()), /no test issuer's folder/);
  writeFileSync(path.join(folder, 'keys/icvp.pem'), '');
  await t.rejects(openIssuer(folder), /icvp\.pem: cannot be read/);
  writeFileSync(path.join(folder, 'issuer.json'), '{"version": 2}');
  await t.rejects(openIssuer(folder), /later release/);
});
