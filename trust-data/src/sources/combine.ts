import type { RevocationLookup } from '#judging/revocation-lookup';
import type { Rule } from '#judging/rules/rule';
import { buildSnapshot, type Snapshot } from '#judging/snapshot';
import { printable } from '#shared/text';
import { type Copy, mergeCopies } from './copy.js';
import type { DataType, ResolvedSource } from './source.js';

export interface Loaded {
  source: ResolvedSource;
  copy: Copy;
  revocations?: { lookup: RevocationLookup };
}

/** One snapshot of all sources. */
export function combine(loaded: Loaded[], unrestricted: string[]): Snapshot {
  const providerRules = new Map<string, Rule[]>();
  for (const { source, copy } of loaded) {
    if (source.provider)
      providerRules.set(source.provider, [...(providerRules.get(source.provider) ?? []), ...(copy.rules ?? [])]);
  }
  const { signers, rules, valueSets } = mergeCopies(
    loaded.filter(({ source }) => !source.provider).map(({ copy }) => copy),
  );
  const revocations = loaded.flatMap(({ revocations }) => revocations?.lookup ?? []);
  return buildSnapshot({ signers, rules, providerRules, valueSets, revocations, unrestricted });
}

const BUILT_FROM: Record<Exclude<keyof Snapshot, 'unrestricted' | 'staleAt'>, DataType> = {
  signers: 'trust',
  acceptanceRules: 'rules',
  invalidationRules: 'rules',
  providerRules: 'providerRules',
  valueSets: 'valueSets',
  withdrawnDevices: 'valueSets',
  revocations: 'revocations',
};

/** Builds anew only the parts whose sources have changed. The rest keeps its parsed keys and prepared rules. */
export function recombine(snapshot: Snapshot, before: Loaded[], loaded: Loaded[]): Snapshot {
  const changed = loaded.filter(({ copy }, index) => copy !== before[index]?.copy);
  if (!changed.length) return snapshot;
  const dataTypes = new Set(changed.map(({ source }) => source.dataType));
  const fresh = combine(
    loaded.filter(({ source }) => dataTypes.has(source.dataType)),
    [],
  );
  const parts = (Object.keys(BUILT_FROM) as (keyof typeof BUILT_FROM)[]).filter((part) =>
    dataTypes.has(BUILT_FROM[part]),
  );
  return { ...snapshot, ...Object.fromEntries(parts.map((part) => [part, fresh[part]])) };
}

/** A line for each value set that a rule reads and no source gives. Verdicts alone would not say why they are CHK. */
export function missingValueSets(loaded: Loaded[], { valueSets }: Snapshot): string[] {
  const readers = new Map<string, string>();
  for (const rule of loaded.flatMap(({ copy }) => copy.rules ?? [])) {
    for (const id of rule.valueSets)
      if (!Object.hasOwn(valueSets, id) && !readers.has(id)) readers.set(id, rule.identifier);
  }
  return [...readers].map(([id, rule]) =>
    printable(`value set ${id} is not loaded, so rules that read it, such as ${rule}, give CHK`),
  );
}
