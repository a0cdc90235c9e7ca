// The states' test certificates, each against its own signer and clock, stage by stage.
import t from 'tap';
import { compareHolder } from '#certificates/names/holder';
import { toPassportForm } from '#certificates/names/passport-form';
import { judge } from '#judging/judge';
import { parseTime } from '#shared/protocol/time';
import { signerFromCertificate } from '#trust-data/lists/certificate';
import { at, failures, holderOf, request, snapshotOf } from '../support/judging.js';
import { needsCorpus } from '../support/needs.js';
import { filesIn, jsonOf } from './corpus.js';

/** For each label: the check that must have run, the checks that must then hold, and how many labelled files get that far. */
const LABELS = {
  EXPECTEDUNPREFIX: { from: 'PREFIX', checks: ['PREFIX'], count: 457 },
  EXPECTEDB45DECODE: { from: 'BASE45', checks: ['BASE45'], count: 455 },
  EXPECTEDCOMPRESSION: { from: 'COMPRESSION', checks: ['COMPRESSION'], count: 427 },
  EXPECTEDVERIFY: { from: 'COSE', checks: ['COSE', 'KID', 'SIGNATURE'], count: 472 },
  EXPECTEDDECODE: { from: 'CBOR', checks: ['CBOR', 'SCHEMA'], count: 462 },
  EXPECTEDEXPIRATIONCHECK: { from: 'EXPIRED', checks: ['NOTVALIDYET', 'EXPIRED', 'EXPIREDONCLOCK'], count: 420 },
  EXPECTEDKEYUSAGE: { from: 'KEYUSAGE', checks: ['KEYUSAGE'], count: 366 },
};

/** Where we differ from a label, on purpose. */
const EXCEPTIONS = {
  'ES/401 EXPECTEDVERIFY': 'signed on P-384, which Annex IV rules out',
  'ES/402 EXPECTEDVERIFY': 'signed on P-384, which Annex IV rules out',
  'ES/403 EXPECTEDVERIFY': 'signed on P-384, which Annex IV rules out',
  'IS/3 EXPECTEDKEYUSAGE': 'its signer has no DCC key usage, and so may sign anything',
  'RO/2 EXPECTEDDECODE': 'two entries',
  'SK/3 EXPECTEDDECODE': 'two entries',
};

function judged(file) {
  const { PREFIX: text, TESTCTX: context, EXPECTEDRESULTS: labels } = jsonOf(file);
  const clock = parseTime(context.VALIDATIONCLOCK) ?? parseTime(`${context.VALIDATIONCLOCK}Z`);
  const snapshot = snapshotOf({ signers: [signerFromCertificate(Buffer.from(context.CERTIFICATE, 'base64'))] });
  const judgement = judge(text, request({ mode: 1, uncompared: ['fnt', 'gnt', 'dob'], ...at(clock) }), snapshot);
  return { name: file.replace(/^[^/]+\/(\w+)\/(.*\/)?(.*)\.json$/, '$1/$3'), labels, ...judgement };
}

t.test('dgc-testdata', needsCorpus, async (t) => {
  const vectors = filesIn('dgc-testdata').map(judged);
  t.equal(vectors.length, 498);
  const fails = (vector, checks) => failures(vector).some(({ identifier }) => checks.includes(identifier));

  const differing = [];
  for (const [label, { from, checks, count }] of Object.entries(LABELS)) {
    const reached = vectors.filter(
      ({ labels, results }) => label in labels && results.some(({ identifier }) => identifier === from),
    );
    t.equal(reached.length, count, label);
    for (const vector of reached) {
      if (fails(vector, checks) === vector.labels[label]) differing.push(`${vector.name} ${label}`);
    }
  }
  t.strictSame(differing.sort(), Object.keys(EXCEPTIONS));

  // The schema labels are not used: over a hundred of them disagree with the schema's last version.
  t.strictSame(
    vectors.filter((vector) => fails(vector, ['SCHEMA'])).map(({ name }) => name),
    ['RO/2', 'SK/3', 'common/CBO1', 'common/DGC1', 'common/DGC2'],
  );

  const payloads = vectors.flatMap(({ payload }) => payload ?? []);
  t.equal(payloads.length, 480);
  for (const [family, given] of [
    ['fn', 'gn'],
    ['fnt', 'gnt'],
  ]) {
    const strangers = payloads.filter((payload) => {
      const { nam } = payload;
      const booked = (field, standardised) => toPassportForm(nam[field] ?? '') ?? nam[standardised];
      const { fnt, gnt } = compareHolder({ fnt: booked(family, 'fnt'), gnt: booked(given, 'gnt') }, holderOf(payload));
      return fnt !== 'OK' || gnt !== 'OK';
    });
    t.strictSame(strangers, [], `every holder is recognised when booked by ${family} and ${given}`);
  }
});
