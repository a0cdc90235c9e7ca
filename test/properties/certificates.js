// What must hold for any change to a certificate.
import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { peekCredential } from '#certificates/formats';
import { decodeBase45, encodeBase45 } from '#certificates/hcert/base45';
import { decodeCbor } from '#certificates/hcert/cbor';
import { readClaims } from '#certificates/hcert/claims';
import { readSign1 } from '#certificates/hcert/cose';
import { inflate as inflateInBrowser } from '#certificates/hcert/inflate-browser';
import { inflate as inflateInNode } from '#certificates/hcert/inflate-node';
import { judge } from '#judging/judge';
import { createIssuer, recovery, rule, testResult, vaccination } from '../support/certificates.js';
import { build, claimsOf, hex, pack, RAW, signParts, toCbor, withRaw, wrap } from '../support/cose.js';
import { request, snapshotOf } from '../support/judging.js';
import { assertPlain, edit, edited, edits, tree } from './changes.js';

const [ec, rsa] = await Promise.all([createIssuer(), createIssuer({ keyType: 'rsa' })]);
const rules = [rule(), rule({ Identifier: 'GR-NL-0001', CertificateType: 'General', Logic: true })];
const snapshot = snapshotOf({ issuers: [ec, rsa], rules, revocations: [() => 'clear'] });
const verdict = (text) => judge(text, request({ coa: 'NL' }), snapshot).result;

const payloads = [vaccination({ ci: 'V' }), testResult({ ci: 'T' }), recovery({ ci: 'R' })];
const samples = [ec, rsa].flatMap((issuer) =>
  payloads.map((payload) => signParts(issuer, { claims: claimsOf(payload) })),
);
for (const parts of samples) assert.equal(verdict(pack(parts)), 'OK');
const sample = fc.constantFrom(...samples);

function assertHarmless(text) {
  assertPlain(peekCredential(text)?.payload ?? null);
  for (const mode of [0, 1, 2]) {
    const { result, results, payload = null } = judge(text, request({ mode, coa: 'NL' }), snapshot);
    assertPlain({ results, payload });
    assert.equal(
      result === 'OK',
      results.every((check) => check.result === 'OK'),
    );
  }
}

const members = payloads.flatMap((payload) => {
  const type = Object.keys(payload).at(-1);
  const replacing = (object, put) => Object.keys(object).map((name) => put({ ...object, [name]: RAW }));
  return [
    ...replacing(payload, (changed) => changed),
    ...replacing(payload.nam, (nam) => ({ ...payload, nam })),
    ...replacing(payload[type][0], (entry) => ({ ...payload, [type]: [entry] })),
  ];
});
const tag = fc.constantFrom('', '', 'c0', 'c1', 'c2', 'd81b', 'd81c', 'd81d', 'd833', 'd840', 'd90102', 'd90103');

export const certificateProperties = {
  'damaged text is judged, and yields only plain data': fc.property(sample, edits, (parts, changes) => {
    assertHarmless(edited(Buffer.from(pack(parts)), changes).toString('latin1'));
  }),

  'so is a damaged message': fc.property(sample, edits, (parts, changes) => {
    assertHarmless(wrap(edited(toCbor(parts), changes)));
  }),

  'so are damaged claims that a trusted issuer signed': fc.property(sample, edits, (parts, changes) => {
    const claims = edited(parts[2], changes);
    assertPlain(readClaims(claims, 'lenient').payload?.(1) ?? null);
    assertHarmless(build(ec, { claims }));
  }),

  'so is any value, under any tag, in any member': fc.property(
    fc.constantFrom(...members),
    tag,
    tree,
    (payload, head, value) => {
      assertHarmless(build(ec, { claims: withRaw(claimsOf(payload), head + toCbor(value).toString('hex')) }));
    },
  ),

  'no change to header, claims or signature is accepted': fc.property(
    sample,
    fc.constantFrom(0, 2, 3),
    edits,
    (parts, at, changes) => {
      const changed = edited(parts[at], changes);
      fc.pre(!changed.equals(parts[at]));
      assert.equal(verdict(pack(parts.with(at, changed))), 'NOK');
    },
  ),

  'whatever is still OK after a change holds the same signed bytes': fc.property(sample, edits, (parts, changes) => {
    const text = wrap(edited(Buffer.concat([hex('d2'), toCbor(parts)]), changes));
    if (verdict(text) === 'NOK') return;
    const { protectedHeader, content, signature } = readSign1(inflateInNode(decodeBase45(text.slice(4)), 65_536));
    assert.deepEqual(
      [protectedHeader, content, signature].map((bytes) => Buffer.from(bytes)),
      parts.toSpliced(1, 1),
    );
  }),

  'what cbor-x writes is read back': fc.property(tree, (value) => {
    assert.deepEqual(decodeCbor(Uint8Array.from(toCbor(value))), value);
  }),

  'base45 is read back': fc.property(fc.uint8Array(), (bytes) => {
    assert.deepEqual(decodeBase45(encodeBase45(bytes)), bytes);
  }),

  'browsers inflate what servers do': fc.property(
    sample,
    fc.array(edit, { maxLength: 1 }),
    fc.nat(1500),
    (parts, changes, limit) => {
      const bytes = edited(deflateSync(toCbor(parts)), changes);
      assert.deepEqual(inflateInBrowser(bytes, limit + 1), inflateInNode(bytes, limit + 1));
    },
  ),
};
