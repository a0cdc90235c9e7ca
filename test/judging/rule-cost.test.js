// The limit on what a provider's rules may cost.
import t from 'tap';
import { readRules } from '#judging/rules/rule';
import { createIssuer, issue, recovery, rule, vaccination } from '../support/certificates.js';
import { PROVIDER, snapshotOf, verdictOn } from '../support/judging.js';

const issuer = await createIssuer();
const own = (Logic, changes) =>
  rule({ Logic, Engine: 'JSONLOGIC', Category: 'Standard', CertificateType: 'General', ...changes });
const ones = (length) => Array(length).fill(1);
const accumulator = { var: 'accumulator' };
const devices = { var: 'external.valueSets.devices' };
const doubling = (body) => ({ reduce: [ones(40), body, 'x'] });
const verdicts = (snapshot, changes) =>
  [vaccination(), recovery()].map((payload) => verdictOn(issue(issuer, payload).text, snapshot, changes));

t.test('a rule that could take long is refused when it is read', async (t) => {
  for (const [name, Logic] of Object.entries({
    'loops in loops': { all: [ones(30), { all: [ones(30), { all: [ones(30), true] }] }] },
    'a branch that few take': { if: [{ var: 'payload.r' }, { some: [ones(200), { in: [2, ones(200)] }] }, true] },
    'a text that doubles': doubling({ cat: [accumulator, accumulator] }),
    'a list that doubles': doubling({ merge: [accumulator, accumulator] }),
    'a tree that doubles': { '==': [doubling([accumulator, accumulator]), 1] },
    'a loop over what a loop made': { all: [{ map: [ones(90), ones(90)] }, { all: [{ var: '' }, true] }] },
    'value sets, turned into text': { cat: Array(50).fill(devices) },
    'value sets, by a computed path': { all: [{ var: { cat: ['external.valueSets.', 'a'] } }, { in: [1, ones(20)] }] },
    'value sets, through their parent': {
      some: [[{ var: 'external' }], { cat: Array(50).fill({ var: 'valueSets.a' }) }],
    },
    'many lists merged': { merge: Array(200).fill([1]) },
    'a long text': { in: ['b', 'a'.repeat(300_000)] },
    'deep nesting': ones(20_000).reduce((inner) => ({ '!': [inner] }), true),
  })) {
    const message = /^rule VR-NL-0001: Logic must be simpler: .* 10000 steps/;
    t.throws(() => readRules(own(Logic), 'provider'), { name: 'InputError', message }, name);
  }
});

t.test('ordinary rules are within the limit, all together', async (t) => {
  const banned = Array.from({ length: 1000 }, (_, at) => `URN:UVCI:01:DE:${String(at).padStart(25, '0')}`);
  const ownRules = [
    { '!': { in: [{ var: 'payload.v.0.ci' }, banned] } },
    { none: [devices, { '===': [{ var: '' }, 'banned'] }] },
    { '<': [{ reduce: [{ var: 'payload.v' }, { '+': [accumulator, { var: 'current.dn' }] }, 0] }, 9] },
  ].map((Logic, at) => own(Logic, { Identifier: `OWN-${at}`, Category: at === 1 ? 'Other' : 'Standard' }));
  const snapshot = snapshotOf({ issuers: [issuer], ownRules, valueSets: { devices: ['1'] } });
  for (const category of ['Standard', 'Other'])
    t.strictSame(verdicts(snapshot, { category: [category] }), ['OK', 'OK']);
});

t.test('rules that are too costly together run for nobody', async (t) => {
  const costly = (Identifier, Category) =>
    own({ all: [ones(3000), true] }, { Identifier, Category, CertificateType: 'Recovery' });
  const limited = ['CHK NORULES:CHK', 'CHK NORULES:CHK'];
  const under = (ownRules, changes) => verdicts(snapshotOf({ issuers: [issuer], ownRules }), changes);
  t.strictSame(under([costly('A', 'Standard'), costly('A', 'Standard'), costly('B', 'Other')]), ['OK', 'OK']);
  t.strictSame(under([costly('A', 'Standard'), costly('B', 'Standard')]), limited);
  const twoCategories = [costly('A', 'Standard'), costly('B', 'Other'), own(true, { Category: 'Other' })];
  t.strictSame(under(twoCategories, { category: ['Standard', 'Other'] }), limited);

  const stored = { ...readRules(own(true), 'provider')[0], logic: doubling({ cat: [accumulator, accumulator] }) };
  const providerRules = new Map([[PROVIDER, [stored]]]);
  t.strictSame(verdicts(snapshotOf({ issuers: [issuer], providerRules })), limited, 'as an older release stored it');
});
