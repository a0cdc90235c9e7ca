// The most work that a provider's rule can cause, worked out from its text. No certificate plays a part, so the limit
// treats all travellers alike. A step is about one operation, or one item of a list that is copied or compared.
import { isObject, type Json } from '#shared/json';

/** For a rule, and for all rules of a booking's categories together. */
export const MAX_STEPS = 10_000;

const MAX_DEPTH = 64;

/** Selecting a rule, reporting its result, and the error that it may throw. */
const STEPS_PER_RULE = 50;
const STEPS_PER_DATE = 15;
const STEPS_PER_PATH = 5;
const CHARACTERS_PER_STEP = 20;

/** Searching a list is native code, and this much faster than an operation. */
const SEARCHED_PER_STEP = 20;

/** Upper bounds on a value, in steps: on the whole of it, and on any one item if it is a list. */
interface Extent {
  size: number;
  itemSize: number;
}

interface Estimate extends Extent {
  steps: number;
}

/** Issuers and the operator decide how large these are, and a provider cannot make them grow. */
const CERTIFICATE_DATA: Extent = { size: 10, itemSize: 10 };
const VALUE_SET: Extent = { size: 1000, itemSize: 1 };
const ANY_DATA: Extent = { size: 1000, itemSize: 1000 };

const TOO_COSTLY: Estimate = { steps: Number.POSITIVE_INFINITY, size: 1, itemSize: 1 };

const LOOPS = new Set(['all', 'some', 'none', 'filter', 'map', 'reduce']);
const DATE_OPERATIONS = new Set(['plusTime', 'dccDateOfBirth']);

/** Operations that give all their arguments together, or at most one of them. Any other gives a number, date or boolean. */
const JOINING = new Set(['cat', 'merge', 'missing', 'missing_some']);
const CHOOSING = new Set(['if', '?:', 'and', 'or', 'log', 'substr', 'extractFromUVCI']);

export function stepsOf({ logic, descriptions }: { logic: Json; descriptions: { lang: string }[] }): number {
  const describing = sum(descriptions.map(({ lang }) => sizeOfText(lang)));
  return STEPS_PER_RULE + describing + estimate(logic, undefined, 0).steps;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
const largest = (extents: Extent[]): number => extents.reduce((most, { size }) => Math.max(most, size), 1);
const sizeOfText = (text: string): number => 1 + Math.floor(text.length / CHARACTERS_PER_STEP);

/** `scope` bounds what `var` can read inside a loop. */
function estimate(logic: Json | undefined, scope: number | undefined, depth: number): Estimate {
  if (depth > MAX_DEPTH) return TOO_COSTLY;
  if (Array.isArray(logic)) {
    const items = estimateEach(logic, scope, depth);
    if (!items) return TOO_COSTLY;
    const [steps, size] = [sum(items.map((item) => item.steps)), sum(items.map((item) => item.size))];
    return { steps: 1 + steps, size: 1 + size, itemSize: largest(items) };
  }
  if (!isObject(logic)) {
    const size = typeof logic === 'string' ? sizeOfText(logic) : 1;
    return { steps: size, size, itemSize: 1 };
  }

  // An object with other than one member is no operation, and makes its rule CHK. Its members count all the same.
  const names = Object.keys(logic);
  const [name = ''] = names;
  const operands = names.flatMap<Json>((member) => logic[member] ?? null);
  if (names.length === 1 && LOOPS.has(name)) return estimateLoop(name, operands, scope, depth);
  const values = estimateEach(operands, scope, depth);
  if (!values) return TOO_COSTLY;

  // Any operation may turn its arguments into text, which takes as long as they are large.
  const reading = values.map(({ size }, at) => (name === 'in' && at === 1 ? size / SEARCHED_PER_STEP : size - 1));
  // `merge` copies all that it has joined so far, once for each argument.
  const passes = name === 'merge' ? values.length : 1;
  const paths = name.startsWith('missing') ? STEPS_PER_PATH * sum(values.map(({ size }) => size)) : 0;
  const own =
    sizeOfText(name) + (DATE_OPERATIONS.has(name) ? STEPS_PER_DATE : 0) + paths + Math.ceil(passes * sum(reading));
  return { steps: own + sum(values.map(({ steps }) => steps)), ...extentOf(name, operands, values, scope) };
}

/** Gives up as soon as the limit is passed, so that estimating stays cheap too. */
function estimateEach(list: Json[], scope: number | undefined, depth: number): Estimate[] | undefined {
  const estimates: Estimate[] = [];
  let steps = 0;
  for (const logic of list) {
    const each = estimate(logic, scope, depth + 1);
    steps += each.steps;
    if (steps > MAX_STEPS) return undefined;
    estimates.push(each);
  }
  return estimates;
}

function extentOf(name: string, [path]: Json[], values: Extent[], scope: number | undefined): Extent {
  if (name === 'var') {
    const read = scope === undefined ? dataAt(path) : { size: scope, itemSize: scope };
    const fallback = largest(values.slice(1));
    return { size: Math.max(read.size, fallback), itemSize: Math.max(read.itemSize, fallback) };
  }
  if (JOINING.has(name)) return { size: 1 + sum(values.map(({ size }) => size)), itemSize: largest(values) };
  // A date is slow to read, and as slow to turn into text, so it counts as a large value.
  const size = CHOOSING.has(name) ? largest(values) : DATE_OPERATIONS.has(name) ? STEPS_PER_DATE : 1;
  return { size, itemSize: size };
}

function dataAt(path: Json | undefined): Extent {
  if (typeof path !== 'string') return ANY_DATA;
  if (path.startsWith('external.valueSets.')) return VALUE_SET;
  return /^(payload|external\.(?!valueSets))/.test(path) ? CERTIFICATE_DATA : ANY_DATA;
}

function estimateLoop(name: string, operands: Json[], scope: number | undefined, depth: number): Estimate {
  const [over = null, body, ...rest] = operands;
  const [list, ...others] = estimateEach([over, ...rest], scope, depth) ?? [];
  if (!list) return TOO_COSTLY;
  let steps = 1 + list.steps + sum(others.map((other) => other.steps));

  if (name !== 'reduce') {
    const each = estimate(body, list.itemSize, depth + 1);
    steps += list.size * each.steps;
    if (name === 'map') return { steps, size: 1 + list.size * each.size, itemSize: each.size };
    return name === 'filter' ? { ...list, steps } : { steps, size: 1, itemSize: 1 };
  }

  // The accumulator can double in each round, so the rounds are estimated one by one.
  let size = largest(others);
  for (let round = 0; round < list.size; round++) {
    const each = estimate(body, Math.max(size, list.itemSize), depth + 1);
    steps += each.steps;
    if (steps > MAX_STEPS) return TOO_COSTLY;
    size = Math.max(size, each.size);
  }
  return { steps, size, itemSize: size };
}
