// Type guards for JSON from other parties. The servers' schemas would do this too, but their library would
// double a browser's download.
import { isObject } from '#shared/json';

export const isListOf = <Item>(value: unknown, isItem: (item: unknown) => item is Item): value is Item[] =>
  Array.isArray(value) && value.every(isItem);

export const isText = (value: unknown): value is string => typeof value === 'string';

export function hasTexts<Name extends string>(
  value: unknown,
  ...names: Name[]
): value is Record<Name, string> & Record<string, unknown> {
  return isObject(value) && names.every((name) => isText(value[name]));
}
