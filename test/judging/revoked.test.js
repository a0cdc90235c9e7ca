// Against a real index, loaded from batch files.
import { hash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { judge } from '#judging/judge';
import { loadRevocationFiles } from '#trust-data/revocation/files/load';
import { openRevocations } from '#trust-data/revocation/open';
import { createIssuer, DAY, iso, NOW, vaccination } from '../support/certificates.js';
import { claimsOf, kidBytes, numbered, pack, signParts } from '../support/cose.js';
import { failures, request, signerOf, snapshotOf, verdictOn } from '../support/judging.js';

const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
const REVOKED = 'NOK REVOKED:NOK';
const [ec, rsa] = await Promise.all([createIssuer(), createIssuer({ keyType: 'rsa' })]);
const folder = t.testdir();
let count = 0;

/** The verdict when one batch lists the hash of `input`. */
async function listing(input, batch, parts, signers = [ec, rsa].map(signerOf)) {
  const [file, index] = ['json', 'index'].map((end) => path.join(folder, `${count++}.${end}`));
  const entries = [{ hash: hash('sha256', input, 'buffer').toString('base64', 0, 16) }];
  writeFileSync(
    file,
    JSON.stringify({ country: 'DE', kid: ec.kid, hashType: 'UCI', expires: iso(NOW + DAY), entries, ...batch }),
  );
  const { lookup, close } = await openRevocations(index, await loadRevocationFiles([file], index, undefined));
  const verdict = verdictOn(pack(parts), snapshotOf({ signers, revocations: [() => 'clear', lookup] }), {
    now: batch.now,
  });
  close();
  return verdict;
}
const certificate = (entry, iss = 'DE', options = {}) =>
  signParts(ec, { claims: claimsOf(vaccination({ ci: 'ID', ...entry }), { 1: iss }), ...options });

t.test('by signature', async (t) => {
  const parts = certificate();
  const [r, s] = [parts[3].subarray(0, 32), BigInt(`0x${parts[3].toString('hex', 32)}`)];
  const negated = parts.with(
    3,
    Buffer.concat([r, Buffer.from((P256_ORDER - s).toString(16).padStart(64, '0'), 'hex')]),
  );
  t.equal(await listing(r, { hashType: 'SIGNATURE' }, parts), REVOKED);
  t.equal(await listing(r, { hashType: 'SIGNATURE' }, negated), REVOKED, 'with s negated');
  t.equal(await listing(r, { hashType: 'SIGNATURE' }, certificate()), 'OK', 'issued anew');
  const byRsa = signParts(rsa);
  t.equal(await listing(byRsa[3], { hashType: 'SIGNATURE', kid: rsa.kid }, byRsa), REVOKED);
});

t.test('by identifier', async (t) => {
  t.equal(await listing('ID', {}, certificate()), REVOKED);
  t.equal(await listing('ID', { kid: 'UNKNOWN_KID' }, certificate()), REVOKED);
  for (const input of ['ID', 'ID ']) t.equal(await listing(input, {}, certificate({ ci: 'ID ' })), REVOKED);
  for (const code of ['DE', 'CNAM', 'AT']) {
    t.equal(
      await listing(`${code}ID`, { hashType: 'COUNTRYCODEUCI' }, certificate({ co: 'AT' }, 'CNAM')),
      REVOKED,
      code,
    );
  }
});

t.test('entries that do not count', async (t) => {
  t.equal(await listing('ID', { country: 'FR' }, certificate({ co: 'FR' }, 'FR')), 'OK', "another state's");
  t.equal(await listing('ID', { kid: rsa.kid }, certificate()), 'OK', "another signer's");
  t.equal(await listing('ID', { hashType: 'SIGNATURE' }, certificate()), 'OK', 'of another type');
  t.equal(await listing('ID', { now: NOW + DAY + 1 }, certificate()), 'OK', 'expired by the wall clock');
});

t.test('the issuing country of a bare key', async (t) => {
  const bare = [{ ...signerOf(ec), country: undefined }];
  t.equal(await listing('ID', { country: 'GR' }, certificate({}, 'EL'), bare), REVOKED, 'iss');
  t.equal(await listing('ID', { country: 'GB' }, certificate({ co: 'UK' }, 'NHS'), bare), REVOKED, 'else co');
  t.equal(await listing('ID', {}, certificate({ co: 'UNHCR' }, 'NHS'), bare), 'CHK REVOKED:CHK', 'else unknown');
});

t.test('swapping an unsigned kid for another of the same key evades nothing', async (t) => {
  const again = { ...signerOf(ec), kid: 'AAAAAAAAAAE=', country: 'AT' };
  const signers = [signerOf(ec), again];
  const swapped = certificate({}, 'DE', { header: { 1: -7 } }).with(1, numbered({ 4: kidBytes(again) }));
  t.equal(await listing('ID', {}, swapped, signers), REVOKED);
  t.equal(await listing('other', {}, swapped, signers), 'OK');
  const signed = certificate({}, 'DE', { header: { 1: -7, 4: kidBytes(again) } });
  t.equal(await listing('ID', {}, signed, signers), 'OK', 'a signed kid is taken at its word');
});

t.test('a list that cannot be read clears nobody', async (t) => {
  const broken = () => {
    throw new Error('disk');
  };
  const judgement = judge(pack(certificate()), request(), snapshotOf({ issuers: [ec], revocations: [broken] }));
  t.equal(judgement.result, 'CHK');
  t.match(failures(judgement), [{ identifier: 'REVOKED', type: 'IssuerInvalidation', details: /could not rule out/ }]);
});
