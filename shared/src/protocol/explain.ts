import type { TSchema } from '@sinclair/typebox';
import { Errors, type ValueError, ValueErrorType } from '@sinclair/typebox/errors';

/** `/providers/0/identity` as `providers[0].identity`. */
export const keyOf = (pointer: string): string =>
  pointer
    .replace(/\/(\d+)(?=\/|$)/g, '[$1]')
    .replace(/^\//, '')
    .replaceAll('/', '.');

/** Names the first member of `value` that does not fit, and why. Never quotes a value: it may be personal or secret. */
export function explain(schema: TSchema, value: unknown, whole: string): string | undefined {
  const first = Errors(schema, value).First();
  if (!first) return undefined;
  const error = narrow(first);
  return `${keyOf(error.path).slice(0, 100) || whole}: ${describe(error)}`;
}

/** Of a union's variants, blames the one that the value comes closest to. */
function narrow(error: ValueError): ValueError {
  const [closest] = error.errors
    .map((variant) => [...variant])
    .filter(([first]) => first && first.path !== error.path)
    .sort((a, b) => unknownKeysIn(a) - unknownKeysIn(b) || a.length - b.length);
  // A misspelt key is both unknown and missing; the first says more.
  const blamed = closest?.find(isUnknownKey) ?? closest?.[0];
  return blamed ? narrow(blamed) : error;
}

const isUnknownKey = ({ type }: ValueError): boolean => type === ValueErrorType.ObjectAdditionalProperties;
const unknownKeysIn = (errors: ValueError[]): number => errors.filter(isUnknownKey).length;

function describe({ type, schema, message }: ValueError): string {
  switch (type) {
    case ValueErrorType.ObjectRequiredProperty:
      return 'is missing';
    case ValueErrorType.ObjectAdditionalProperties:
      return `is unknown (expected one of ${Object.keys(schema.properties).join(', ')})`;
    case ValueErrorType.Union:
      return `expected ${[...new Set((schema.anyOf as TSchema[]).map(describeVariant))].join(' or ')}`;
    default:
      return message.replace(/^Expected/, 'expected');
  }
}

function describeVariant(variant: TSchema): string {
  if ('const' in variant) return JSON.stringify(variant.const);
  if (variant.pattern) return `string matching ${variant.pattern}`;
  if (variant.maxLength) return `string of at most ${variant.maxLength} characters`;
  return variant.type ?? 'another form';
}
