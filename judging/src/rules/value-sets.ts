import { InputError } from '#shared/errors';
import { isObject, type Json, type JsonObject } from '#shared/json';
import { printable } from '#shared/text';

type ValueSet = [id: string, codes: string[]];

/** Reads `{valueSetId, valueSetValues}`, an object of id → codes, or an array of either. */
export function readValueSets(json: unknown): Record<string, string[]> {
  const sets = (Array.isArray(json) ? json : [json]).flatMap((item: unknown) => {
    if (!isObject(item))
      throw new InputError('value sets must be {valueSetId, valueSetValues} or an object of id → codes');
    return 'valueSetId' in item || 'valueSetValues' in item
      ? [readPublished(item)]
      : Object.entries(item).map(readCodes);
  });
  return Object.fromEntries(sets);
}

/** Inactive codes count too: certificates outlive them. */
function readPublished({ valueSetId: id, valueSetValues: values }: JsonObject): ValueSet {
  if (typeof id !== 'string' || id === '') throw new InputError('a value set needs a valueSetId');
  if (!isObject(values)) throw new InputError(`value set ${printable(id)}: valueSetValues must be an object of codes`);
  return [id, Object.keys(values)];
}

function readCodes([id, codes]: [string, unknown]): ValueSet {
  if (Array.isArray(codes) && codes.every((code) => typeof code === 'string')) return [id, codes];
  throw new InputError(`value set ${printable(id)} must be a list of codes, each as text`);
}

/** The id of the value set that an expression reads, if it is a `var` that has no default to fall back on. */
export function valueSetReadBy({ var: argument }: JsonObject): string | undefined {
  const [path, fallback] = [argument].flat();
  return typeof path === 'string' && fallback === undefined
    ? /^external\.valueSets\.([^.]+)$/.exec(path)?.[1]
    : undefined;
}

/** The ids of the value sets that a rule's logic needs. */
export function valueSetsIn(logic: Json | undefined): string[] {
  if (typeof logic !== 'object' || logic === null) return [];
  const id = isObject(logic) && valueSetReadBy(logic);
  return id ? [id] : [...new Set(Object.values(logic).flatMap(valueSetsIn))];
}
