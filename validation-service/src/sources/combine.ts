import type { RevocationLookup } from '../revocation/lookup.js';
import type { Rule } from '../rules/rule.js';
import { buildSnapshot, type Snapshot } from '../snapshot.js';
import { type Copy, mergeCopies } from './copy.js';
import type { ResolvedSource } from './resolve.js';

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
