// What must hold for any change to an ICVP or a SMART Health Card.
import assert from 'node:assert/strict';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { inflate as inflateInBrowser } from '#certificates/hcert/inflate-browser';
import { inflate as inflateInNode } from '#certificates/hcert/inflate-node';
import { decodeBase64url } from '#certificates/shc/base64url';
import { joinChunks } from '#certificates/shc/carriers';
import { judge } from '#judging/judge';
import { readText } from '#scanner/text/read-text';
import { offer } from '#wallet/certificates';
import { createIssuer, DAY, date, NOW, rule } from '../support/certificates.js';
import { build, RAW, toCbor, withRaw } from '../support/cose.js';
import {
  asChunks,
  asDigits,
  cardClaims,
  createCardIssuer,
  icvpClaims,
  icvpDose,
  icvpPayload,
  immunization,
  issueCard,
  signCard,
} from '../support/formats.js';
import { request, signerOf, snapshotOf } from '../support/judging.js';
import { assertPlain, edited, edits, tree } from './changes.js';

const [centre, clinic] = await Promise.all([createIssuer(), createCardIssuer()]);
const snapshot = snapshotOf({
  signers: [
    { ...signerOf(centre), format: 'icvp' },
    { ...clinic.signer, revoked: ['gone'] },
  ],
  ownRules: [rule({ Category: 'Standard', Logic: true })],
  revocations: [() => 'clear'],
});
const asking = (mode, type = ['yellow-fever']) => request({ mode, type });
const verdict = (text, type) => judge(text, asking(2, type), snapshot).result;

function assertHarmless(text) {
  assertPlain(offer([text], 2, asking(2).conditions));
  for (const mode of [0, 1, 2]) {
    const judgement = judge(text, asking(mode), snapshot);
    assertPlain(judgement);
    assert.equal(
      judgement.result === 'OK',
      judgement.results.every(({ result }) => result === 'OK'),
    );
  }
}

/** The value with each of its members, at any depth, replaced in turn. */
const withEachMember = (value, replacement) =>
  Object.entries(typeof value === 'object' ? value : {}).flatMap(([name, member]) =>
    [replacement, ...withEachMember(member, replacement)].map((changed) =>
      Object.assign(structuredClone(value), { [name]: changed }),
    ),
  );

const dose = icvpDose({ vls: '2020-01-01', vle: '2030-01-01' });
const shapes = [{ v: { ...dose, tg: '1D47' } }, { v: [dose] }, { v: '1.0.0', vx: { ...dose, dv: dose.dt } }].map(
  icvpPayload,
);
const claims = cardClaims(clinic, { exp: NOW + DAY, vc: { rid: 'mine' } });
const json = Buffer.from(JSON.stringify(claims));
const card = signCard(clinic, deflateRawSync(json));
for (const text of [card, ...shapes.map((shape) => build(centre, { claims: icvpClaims(shape) }))])
  assert.equal(verdict(text), 'OK');

const bytesOf = (jws) =>
  jws
    .trim()
    .split('.')
    .map((part) => Buffer.from(part, 'base64url'));

export const formatProperties = {
  'damaged claims of an ICVP are judged, and yield only plain data': fc.property(
    fc.constantFrom(...shapes),
    edits,
    (shape, changes) => {
      assertHarmless(build(centre, { claims: edited(icvpClaims(shape), changes) }));
    },
  ),

  'so is any value in any member of an ICVP': fc.property(
    fc.constantFrom(...shapes.flatMap((shape) => withEachMember(shape, RAW))),
    tree,
    (payload, value) => {
      assertHarmless(build(centre, { claims: withRaw(icvpClaims(payload), toCbor(value).toString('hex')) }));
    },
  ),

  "so is a card's damaged text": fc.property(fc.constantFrom(card, asDigits(card)), edits, (text, changes) => {
    assertHarmless(edited(Buffer.from(text), changes).toString('latin1'));
  }),

  'so is a damaged payload that a trusted issuer signed': fc.property(edits, fc.boolean(), (changes, isCompressed) => {
    assertHarmless(
      signCard(clinic, isCompressed ? edited(deflateRawSync(json), changes) : deflateRawSync(edited(json, changes))),
    );
  }),

  'so is any value in any member of a card': fc.property(
    fc.constantFrom(...withEachMember(claims, RAW)),
    fc.jsonValue({ maxDepth: 3 }),
    (payload, value) => {
      const text = JSON.stringify(payload).replace(JSON.stringify(RAW), () => JSON.stringify(value));
      assertHarmless(signCard(clinic, deflateRawSync(text)));
    },
  ),

  'a card that is not refused after a change holds the same signed bytes': fc.property(edits, (changes) => {
    const text = edited(Buffer.from(card), changes).toString('latin1');
    if (verdict(text) !== 'NOK') assert.deepEqual(bytesOf(text), bytesOf(card));
  }),

  'chunks in any order give the card back': fc.property(
    fc.integer({ min: 2, max: 30 }).chain((count) => fc.shuffledSubarray(asChunks(card, count), { minLength: count })),
    (chunks) => assert.deepEqual(joinChunks(readText(Buffer.from(chunks.join('\n')))), [asDigits(card)]),
  ),

  'a dose that is dated by its month is OK only if it is on every day of the month': fc.property(
    fc.integer({ min: -31, max: 400 }),
    (daysAgo) => {
      const day = date(NOW - daysAgo * DAY);
      const [byDay, byMonth] = [day, day.slice(0, 7)].map((written) =>
        verdict(issueCard(clinic, { doses: [immunization('10', written)] }), ['polio']),
      );
      assert.ok(byMonth === 'CHK' || byMonth === byDay);
    },
  ),

  'base64url is read back': fc.property(fc.uint8Array({ minLength: 1 }), (bytes) => {
    assert.deepEqual(decodeBase64url(Buffer.from(bytes).toString('base64url')), bytes);
  }),

  "browsers inflate a card's payload as servers do": fc.property(fc.option(edits), fc.nat(1500), (changes, limit) => {
    const bytes = edited(deflateRawSync(json), changes ?? []);
    assert.deepEqual(inflateInBrowser(bytes, limit + 1, 'raw'), inflateInNode(bytes, limit + 1, 'raw'));
  }),
};
