import t from 'tap';
import { isPlainlyNoRule, readRules } from '#judging/rules/rule';
import { readValueSets } from '#judging/rules/value-sets';
import { rule } from '../support/certificates.js';

t.test('a rule as people write it', async (t) => {
  const loose = {
    Type: 'acceptance',
    CertificateType: 'VACCINATION',
    Country: ' nl',
    Engine: 'CertLogic',
    Region: null,
    Version: '1.0',
  };
  t.strictSame(readRules([rule(loose)], 'national'), readRules(rule(), 'national'));
});

t.test('a broken rule is refused, naming the rule and the member', async (t) => {
  for (const [member, value] of [
    ['Type', 'Denial'],
    ['CertificateType', undefined],
    ['Country', undefined],
    ['Country', 'Netherlands'],
    ['Version', 'latest'],
    ['SchemaVersion', 1],
    ['ValidFrom', '2021-07-01'],
    ['ValidTo', '2030-02-30T00:00:00Z'],
    ['Engine', undefined],
    ['Logic', undefined],
    ['Logic', '{"===": [1, 2]}'],
    ['Logic', [false]],
    ['Description', [{ lang: 'en' }]],
  ]) {
    const message = new RegExp(`^rule VR-NL-0001: ${member} must be`);
    t.throws(() => readRules([rule(), rule({ [member]: value })], 'national'), { name: 'InputError', message });
  }
  t.throws(() => readRules([rule(), null], 'national'), /rule 2 must be a JSON object/);
  t.throws(() => readRules(rule(), 'provider'), /Category must be text/);
});

t.test('only what is plainly no rule is passed over', async (t) => {
  t.ok(isPlainlyNoRule({ payload: {}, external: {}, expected: true }));
  for (const json of [rule({ Identifier: undefined }), [rule()], { rules: [rule()] }, { identifier: 'A', logic: {} }]) {
    t.notOk(isPlainlyNoRule(json));
  }
});

t.test('value sets', async (t) => {
  const published = { valueSetId: 'a', valueSetValues: { 1: { active: true }, 2: { active: false } } };
  t.strictSame(readValueSets(published), { a: ['1', '2'] });
  t.strictSame(readValueSets([published, { b: ['3'] }]), { a: ['1', '2'], b: ['3'] });
  for (const [json, message] of [
    ['text', /value sets must be/],
    [{ valueSetValues: {} }, /needs a valueSetId/],
    [{ valueSetId: 'a', valueSetValues: ['1'] }, /value set a: valueSetValues/],
    [{ a: [1] }, /value set a must be a list of codes/],
  ]) {
    t.throws(() => readValueSets(json), { name: 'InputError', message });
  }
});
