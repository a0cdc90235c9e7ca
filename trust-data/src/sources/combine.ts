import type { RevocationLookup } from '#judging/revocation-lookup';
import type { Rule } from '#judging/rules/rule';
import { buildSnapshot, type Snapshot } from '#judging/snapshot';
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
  const { signers, rules, valueSets, incomplete } = mergeCopies(
    loaded.filter(({ source }) => !source.provider).map(({ copy }) => copy),
  );
  const revocations = loaded.flatMap(({ revocations }) => revocations?.lookup ?? []);
  return buildSnapshot({ signers, rules, providerRules, valueSets, revocations, unrestricted, incomplete });
}

const BUILT_FROM: Record<
  Exclude<keyof Snapshot, 'unrestricted' | 'staleAt' | 'providerStaleAt' | 'incomplete'>,
  DataType
> = {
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
  const changed = loaded.filter(({ copy }) => !before.some((old) => old.copy === copy));
  if (!changed.length) return snapshot;
  const dataTypes = new Set(changed.map(({ source }) => source.dataType));
  const fresh = combine(
    loaded.filter(({ source }) => dataTypes.has(source.dataType)),
    [],
  );
  const parts = (Object.keys(BUILT_FROM) as (keyof typeof BUILT_FROM)[]).filter((part) =>
    dataTypes.has(BUILT_FROM[part]),
  );
  const incomplete = loaded.flatMap(({ copy }) => copy.incomplete ?? []);
  return { ...snapshot, ...Object.fromEntries(parts.map((part) => [part, fresh[part]])), incomplete };
}
