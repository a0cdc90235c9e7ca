// JsonLogic for a provider's own rules, with CertLogic's date operations.
import { type TimeUnit, timeUnits } from 'certlogic-js';
import { dccDateOfBirth, plusTime } from 'certlogic-js/dist/internals.js';
import jsonLogic, { type RulesLogic } from 'json-logic-js';
import { isObject, type Json } from '#shared/json';
import { valueSetReadBy } from './value-sets.js';

function asDate(value: unknown): Date {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value;
  throw new TypeError('not a date');
}

const inOrder =
  (precedes: (a: Date, b: Date) => boolean) =>
  (a: unknown, b: unknown, c: unknown): boolean =>
    precedes(asDate(a), asDate(b)) && (c === undefined || precedes(asDate(b), asDate(c)));

const OPERATIONS = {
  before: inOrder((a, b) => a < b),
  after: inOrder((a, b) => a > b),
  'not-before': inOrder((a, b) => a >= b),
  'not-after': inOrder((a, b) => a <= b),
  dccDateOfBirth: (dob: string) => asDate(dccDateOfBirth(dob)),
  plusTime(time: string, amount: number, unit: TimeUnit): Date {
    if (!Number.isInteger(amount) || !timeUnits.includes(unit)) throw new TypeError('not a period');
    return asDate(plusTime(time, amount, unit));
  },
  // The library's `in` is false for a missing list, so a list of banned codes that was not loaded would ban nobody.
  loaded(codes: unknown): unknown {
    if (!Array.isArray(codes)) throw new TypeError('not a value set');
    return codes;
  },
  // The library's own `log` would print the certificate.
  log: (value: unknown) => value,
};

// The library has one table of operations for the whole process. Under a prefix, ours change nobody else's rules.
const PREFIX = 'dcc-validation:';
for (const [name, operation] of Object.entries(OPERATIONS)) jsonLogic.add_operation(PREFIX + name, operation);

function withOurOperations(logic: Json): Json {
  if (Array.isArray(logic)) return logic.map(withOurOperations);
  if (!isObject(logic)) return logic;
  const [name, another] = Object.keys(logic);
  // The library takes a mistyped operation for a true value, and follows a dotted name into its own functions.
  if (name === undefined || another !== undefined || name.includes('.')) throw new TypeError('not an operation');
  if (valueSetReadBy(logic)) return { [`${PREFIX}loaded`]: [logic] };
  return { [Object.hasOwn(OPERATIONS, name) ? PREFIX + name : name]: withOurOperations(logic[name] ?? null) };
}

export function prepareJsonLogic(logic: Json): (data: object) => boolean {
  const prepared = withOurOperations(logic) as RulesLogic;
  return (data) => jsonLogic.truthy(jsonLogic.apply(prepared, data));
}
