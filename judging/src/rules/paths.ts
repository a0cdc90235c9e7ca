import { isObject, type Json } from '#shared/json';

function variablesIn(logic: Json | undefined): string[] {
  if (typeof logic !== 'object' || logic === null) return [];
  const [path] = isObject(logic) ? [logic.var].flat() : [];
  return typeof path === 'string' ? [path] : Object.values(logic).flatMap(variablesIn);
}

/** What rules read, such as `payload.v.0.dn`. An entry that they also read a member of is only tested for being there. */
export function pathsIn(logics: Json[]): string[] {
  const paths = [...new Set(variablesIn(logics))].filter((path) => /^(payload|external)\./.test(path));
  return paths.filter((path) => !paths.some((other) => other.startsWith(`${path}.`)));
}
