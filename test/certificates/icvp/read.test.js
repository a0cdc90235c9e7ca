import t from 'tap';
import { judge } from '#judging/judge';
import { createIssuer, issue, vaccination } from '../../support/certificates.js';
import { build, claimsOf, numbered, toCbor } from '../../support/cose.js';
import { icvpDose, icvpPayload, issueIcvp } from '../../support/formats.js';
import { failures, request, signerOf, snapshotOf, verdictOn } from '../../support/judging.js';

const [state, centre] = await Promise.all([createIssuer(), createIssuer({ country: 'BR' })]);
const signers = [signerOf(state), { ...signerOf(centre), format: 'icvp' }];
const snapshot = snapshotOf({ signers });
const verdict = (text, changes) => verdictOn(text, snapshot, { type: ['yellow-fever'], ...changes });
const icvp = (changes, claims) => issueIcvp(centre, icvpPayload(changes), claims);

t.test('all three shapes are read', async (t) => {
  const { dt, vp } = icvpDose();
  for (const shape of [
    { v: { tg: '1D47', vp: 'XM0N24', dt } },
    { v: { vp, dt } },
    { v: [{ vp, dt }] },
    { v: '1.0.0', vx: { vp, dv: dt } },
    { v: '1.0.0', vx: { vp, dt } },
  ]) {
    const { result, payload, certificate } = judge(
      icvp(shape, { 4: undefined }),
      request({ type: ['yellow-fever'] }),
      snapshot,
    );
    t.strictSame([result, payload], ['OK', undefined]);
    t.strictSame(certificate, {
      format: 'icvp',
      name: 'Maja Elin Lindqvist-Öhman',
      dateOfBirth: '1988-03-27',
      proofs: [{ type: 'yellow-fever', date: dt }],
      payload: icvpPayload(shape),
    });
  }
});

t.test('what judging needs must be there', async (t) => {
  const doses = [{ vp: null }, { dt: null }, { dt: '2025-02-30' }].map((changes) => ({ v: icvpDose(changes) }));
  for (const changes of [{ n: null }, { dob: [] }, { v: [] }, { v: '1.0.0' }, { v: [icvpDose(), 7] }, ...doses]) {
    t.equal(verdict(icvp(changes)), 'NOK SCHEMA:NOK', JSON.stringify(changes));
  }
  t.equal(verdict(icvp({ dob: null })), 'CHK DOBNOMATCH:CHK');
  t.equal(verdict(icvp({}, { 4: 'never' })), 'NOK CBOR:NOK');
  t.equal(verdict(icvp({ n: ' ' })), 'CHK FNTNOMATCH:CHK GNTNOTMATCH:CHK IMPLAUSIBLE:CHK');
});

t.test('structure mode asks for more', async (t) => {
  const fits = (text) => !verdict(text, { mode: 0 }).includes('SCHEMA');
  t.ok(fits(icvp()));
  t.ok(fits(icvp({ v: icvpDose({ cn: null, is: 'Centre' }) })));
  const lacking = [{ bo: '' }, { cn: null }, { vle: 'soon' }].map((changes) => icvp({ v: icvpDose(changes) }));
  for (const text of [...lacking, icvp({ dob: '' }), icvp({ dob: null }), icvp({}, { 4: undefined })])
    t.notOk(fits(text));
});

t.test('a name in one piece is parted in every way', async (t) => {
  const booked = { fnt: 'GARCIA<LOPEZ', gnt: 'JOSE' };
  for (const [n, expected, changes] of [
    ['José García López', 'OK'],
    ['GARCIA LOPEZ Jose', 'OK'],
    ['García López, José Luis', 'OK'],
    ['Dr. José  Luis García-López', 'OK'],
    ['José García', 'CHK'],
    ['García López', 'CHK'],
    ['José Garc\ufffda López', 'CHK'],
    ['何塞 加西亚', 'CHK'],
    [`José ${'Luis '.repeat(20)}García López`, 'CHK'],
    ['Josefa García López', 'CHK'],
    ['Juan García López', 'NOK'],
    ['José Pérez', 'NOK'],
    ['Siti Rahayu', 'OK', { fnt: 'SITI<RAHAYU', gnt: '' }],
    ['Sukarti', 'OK', { fnt: 'SUKARTI', gnt: 'FNU' }],
    ['Juan García López', 'OK', { uncompared: ['gnt'] }],
    ['Juan Pérez', 'NOK', { uncompared: ['gnt'] }],
  ]) {
    t.equal(verdict(icvp({ n, gn: 'José' }), { ...booked, ...changes }).split(' ')[0], expected, n);
  }
});

t.test('a key signs one format', async (t) => {
  t.equal(verdict(issueIcvp(state)), 'NOK KID:NOK');
  t.equal(verdict(issue(centre, vaccination()).text, { type: ['v'] }), 'NOK KID:NOK');
  const sharingKid = snapshotOf({ signers: [signers[0], { ...signers[1], kid: state.kid }] });
  t.equal(verdictOn(issueIcvp(state), sharingKid, { type: ['yellow-fever'] }), 'NOK KID:NOK');
});

t.test('it is revoked by its signature alone', async (t) => {
  const asked = [];
  const lookup = (query) => asked.push(query) && 'revoked';
  t.equal(
    verdictOn(icvp(), snapshotOf({ signers, revocations: [lookup] }), { type: ['yellow-fever'] }),
    'NOK REVOKED:NOK',
  );
  t.strictSame(
    asked.map(({ country, hashes }) => [country, hashes.map(({ type }) => type)]),
    [['BR', ['SIGNATURE']]],
  );
});

t.test("WHO's other payloads are refused as what they are", async (t) => {
  const reasonFor = (options) => failures(judge(build(centre, options), request(), snapshot))[0].details;
  const holding = (key) => claimsOf(null, { '-260': numbered({ [key]: [{ u: 'https://elsewhere.example' }] }) });
  t.match(reasonFor({ claims: holding(5) }), /only a link/);
  t.match(reasonFor({ claims: toCbor({ '-260': { 5: [] } }), header: { 1: -7, 4: centre.kid } }), /only a link/);
  t.match(reasonFor({ claims: holding(-7) }), /medication list/);
});
