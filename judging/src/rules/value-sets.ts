import { DEVICE_VALUE_SET } from '#certificates/credential';
import { readProductTypes } from '#certificates/icvp/products';
import { InputError } from '#shared/errors';
import { isObject, type Json, type JsonObject } from '#shared/json';
import { parseLooseTime } from '#shared/protocol/time';
import { printable } from '#shared/text';

/** An antigen test that was taken off the list, and the second at which it was. */
interface WithdrawnDevice {
  code: string;
  withdrawnAt: number;
}

/** Codes by the id of their set. Plain data, so that it can be kept in `dataDir` as it is. */
export type ValueSets = Record<string, (string | WithdrawnDevice)[]>;

type ValueSet = [id: string, codes: ValueSets[string]];

/** Reads `{valueSetId, valueSetValues}`, an object of id → codes, WHO's map of products, or an array of these. */
export function readValueSets(json: unknown): ValueSets {
  const sets = (Array.isArray(json) ? json : [json]).flatMap((item: unknown) => {
    if (!isObject(item))
      throw new InputError('value sets must be {valueSetId, valueSetValues} or an object of id → codes');
    if (item.resourceType === 'ConceptMap') return readProductTypes(item);
    return 'valueSetId' in item || 'valueSetValues' in item
      ? [readPublished(item)]
      : Object.entries(item).map(readCodes);
  });
  return Object.fromEntries(sets);
}

/** Inactive codes count too, as a certificate keeps the code of a vaccine that was renamed later. */
function readPublished({ valueSetId: id, valueSetValues: values }: JsonObject): ValueSet {
  if (typeof id !== 'string' || id === '') throw new InputError('a value set needs a valueSetId');
  if (!isObject(values)) throw new InputError(`value set ${printable(id)}: valueSetValues must be an object of codes`);
  return [id, id === DEVICE_VALUE_SET ? Object.entries(values).map(readDevice) : Object.keys(values)];
}

const ZONES: Record<string, string> = { CET: '+01', CEST: '+02', UTC: 'Z', GMT: 'Z' };

/** The gateway puts the time of a device's withdrawal in `version`. If that cannot be read, it counts as long ago. */
function readDevice([code, value]: [string, Json | undefined]): string | WithdrawnDevice {
  if (!isObject(value) || String(value.active) !== 'false') return code;
  const time = String(value.version)
    .trim()
    .replace(/ ([A-Z]+)$/, (zone, name: string) => ZONES[name] ?? zone);
  return { code, withdrawnAt: parseLooseTime(time) ?? 0 };
}

/** Rules see each set as a plain list of codes, the withdrawn ones included. */
export function indexValueSets(sets: ValueSets): {
  valueSets: Record<string, string[]>;
  withdrawnDevices: Map<string, number>;
} {
  const codes = Object.entries(sets).map(([id, set]) => [
    id,
    set.map((each) => (typeof each === 'string' ? each : each.code)),
  ]);
  const withdrawn = sets[DEVICE_VALUE_SET]?.filter((each) => typeof each !== 'string') ?? [];
  return {
    valueSets: Object.fromEntries(codes),
    withdrawnDevices: new Map(withdrawn.map(({ code, withdrawnAt }) => [code, withdrawnAt])),
  };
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
