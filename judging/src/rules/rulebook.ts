import type { ProofType } from '#certificates/credential';
import { countryCode } from './codes.js';
import { MAX_STEPS, stepsOf } from './cost.js';
import { type Predicate, toPredicate } from './engines.js';
import { compareVersions, type Rule } from './rule.js';

export interface RunnableRule extends Rule {
  holds: Predicate;
}

/** What decides whether a rule applies. */
export interface Occasion {
  clock: number;
  entryType: ProofType;
  region: string | undefined;
}

/** Rules grouped by a key, such as their country, so that a validation looks at no others. */
export class Rulebook {
  /** Key → identifier → versions. */
  readonly #groups = new Map<string | undefined, Map<string, RunnableRule[]>>();
  readonly #steps = new Map<string | undefined, number>();

  constructor(rules: readonly Rule[], keyOf: (rule: Rule) => string | undefined) {
    for (const rule of rules) {
      const key = keyOf(rule);
      // A group that is past the limit is never run, so the rest of it need not be indexed.
      if (this.steps(key) > MAX_STEPS) continue;
      const identifiers = this.#groups.get(key) ?? new Map<string, RunnableRule[]>();
      const versions = identifiers.get(rule.identifier) ?? [];
      // Two sources may carry the same rule.
      if (versions.some((known) => isSameRule(known, rule))) continue;
      if (rule.category !== undefined) this.#steps.set(key, this.steps(key) + stepsOf(rule));
      versions.push({ holds: toPredicate(rule), ...rule });
      versions.sort((a, b) => compareVersions(b.version, a.version));
      this.#groups.set(key, identifiers.set(rule.identifier, versions));
    }
  }

  /** The most that a provider's rules under this key can cost together. States' rules have no limit, and count as 0. */
  steps(key: string | undefined): number {
    return this.#steps.get(key) ?? 0;
  }

  /** Of each identifier, the highest version in force. If two differing rules claim it, both must hold. */
  select(key: string | undefined, occasion: Occasion): RunnableRule[] {
    const selected: RunnableRule[] = [];
    for (const versions of this.#groups.get(key)?.values() ?? []) {
      let highest: Rule | undefined;
      for (const rule of versions) {
        if (highest && compareVersions(rule.version, highest.version) < 0) break;
        if (!applies(rule, occasion)) continue;
        highest = rule;
        selected.push(rule);
      }
    }
    return selected;
  }
}

/** JSON leaves out the function `holds`. */
const isSameRule = (known: RunnableRule, rule: Rule): boolean =>
  compareVersions(known.version, rule.version) === 0 && JSON.stringify(known) === JSON.stringify(rule);

const applies = (rule: Rule, { clock, entryType, region }: Occasion): boolean =>
  (rule.entryType ?? entryType) === entryType &&
  rule.validFrom <= clock &&
  clock < rule.validTo &&
  (rule.region === undefined || rule.region === region || isForWholeCountry(rule));

/** Austria wrote its own code as the `Region` of its national rules. */
const isForWholeCountry = ({ region, country }: Rule): boolean =>
  country !== undefined && countryCode(region) === country;
