// The CertLogic suite, the states' tests of their own rules, and the rules last published on the gateway.
import { isDeepStrictEqual } from 'node:util';
import { evaluate } from 'certlogic-js';
import t from 'tap';
import { toPredicate } from '#judging/rules/engines';
import { isPlainlyNoRule, readRules } from '#judging/rules/rule';
import { readValueSets } from '#judging/rules/value-sets';
import { needsCorpus } from '../support/needs.js';
import { filesIn, jsonOf } from './corpus.js';

const NOT_JSON = 'dgc-business-rules-testdata/MT/RR-MT-0001/TR-MT-0001.json';

const isRun = ({ directive }) => directive !== 'skip';
const isTruthy = (value) => Boolean(value) && (typeof value !== 'object' || Object.keys(value).length > 0);

t.test('the CertLogic suite', needsCorpus, async (t) => {
  const assertions = filesIn('certlogic')
    .map(jsonOf)
    .filter(isRun)
    .flatMap(({ cases }) => cases.filter(isRun))
    .flatMap(({ certLogicExpression, assertions }) =>
      assertions.filter(isRun).map((each) => ({ certLogicExpression, ...each })),
    );
  t.equal(assertions.length, 218);
  const wrong = assertions.filter(
    ({ certLogicExpression: logic, data, expected }) =>
      !isDeepStrictEqual(evaluate(logic, data), expected) ||
      toPredicate({ engine: 'CERTLOGIC', logic })(data) !== isTruthy(expected),
  );
  t.strictSame(wrong, []);
});

t.test("the states' tests of their rules", needsCorpus, async (t) => {
  const tests = filesIn('dgc-business-rules-testdata', /\/tests\/.*\.json$/);
  t.equal(tests.length, 991);
  const wrong = tests.filter((file) => {
    const [rule] = readRules(jsonOf(file.replace(/tests\/.*/, 'rule.json')), 'national');
    const test = jsonOf(file);
    return (
      !isPlainlyNoRule(test) || toPredicate(rule)({ payload: test.payload, external: test.external }) !== test.expected
    );
  });
  t.strictSame(wrong, []);
});

t.test('every rule file loads, but for one that is not JSON', needsCorpus, async (t) => {
  const count = (files) => files.flatMap((file) => readRules(jsonOf(file), 'national')).length;
  const drafts = filesIn('dgc-business-rules-testdata').filter((file) => !/\/(tests|valuesets)\//.test(file));
  t.throws(() => jsonOf(NOT_JSON), SyntaxError);
  t.equal(count(drafts.filter((file) => file !== NOT_JSON)), 155);
  t.equal(count(filesIn('production-rules')), 248);
});

t.test('the published value sets', needsCorpus, async (t) => {
  const published = readValueSets(filesIn('valuesets').map(jsonOf));
  const flattened = readValueSets(jsonOf('dgc-business-rules-testdata/valuesets/valueSets.json'));
  t.strictSame(
    Object.keys(flattened).filter((id) => !published[id]),
    ['covid-19-lab-test-manufacturer-and-name', 'vaccines-covid-19-encoding-instructions'],
  );
  t.strictSame(published['covid-19-lab-result'], ['260373001', '260415000']);
});
