import { type CertLogicExpression, evaluate } from 'certlogic-js';
import { boolsiness } from 'certlogic-js/dist/internals.js';
import type { Json } from '#shared/json';
import { prepareJsonLogic } from './json-logic.js';
import type { Rule } from './rule.js';

/** Whether a rule holds for the data. It may throw, or give undefined for neither yes nor no. */
export type Predicate = (data: object) => boolean | undefined;

interface Engine {
  /** Plain JsonLogic answers differently from the CertLogic that states write their rules for. */
  runsNationalRules: boolean;
  prepare(logic: Json): Predicate;
}

const prepareCertLogic =
  (logic: Json): Predicate =>
  (data) =>
    boolsiness(evaluate(logic as CertLogicExpression, data));

const ENGINES = new Map<string, Engine>([
  ['CERTLOGIC', { runsNationalRules: true, prepare: prepareCertLogic }],
  ['JSONLOGIC', { runsNationalRules: false, prepare: prepareJsonLogic }],
]);

/** Gives undefined whenever the rule cannot be run. The cause is dropped, since an engine's errors quote the data. */
export function toPredicate(rule: Rule): Predicate {
  const engine = ENGINES.get(rule.engine);
  if (!engine || (rule.category === undefined && !engine.runsNationalRules)) return () => undefined;
  let prepared: Predicate | undefined;
  return (data) => {
    try {
      prepared ??= engine.prepare(rule.logic);
      return prepared(data);
    } catch {
      return undefined;
    }
  };
}
