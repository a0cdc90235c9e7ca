import { isDeepStrictEqual } from 'node:util';
import type { EntryType } from '#certificates/dcc/payload';
import { type Predicate, toPredicate } from './engines.js';
import type { Rule } from './rule.js';
import { compareVersions } from './version.js';

export interface RunnableRule extends Rule {
  holds: Predicate;
}

/** What decides whether a rule applies. */
export interface Occasion {
  clock: number;
  entryType: EntryType;
  region: string | undefined;
}

/** Rules sorted under headings, such as countries, so that a validation looks at no others. */
export class Rulebook {
  /** Heading → identifier → versions. */
  readonly #headings = new Map<string | undefined, Map<string, RunnableRule[]>>();

  constructor(rules: readonly Rule[], headingOf: (rule: Rule) => string | undefined) {
    for (const rule of rules) {
      const identifiers = this.#headings.get(headingOf(rule)) ?? new Map<string, RunnableRule[]>();
      const versions = identifiers.get(rule.identifier) ?? [];
      // Two sources may carry the same rule.
      if (versions.some(({ holds: _, ...known }) => isDeepStrictEqual(known, rule))) continue;
      versions.push({ holds: toPredicate(rule), ...rule });
      versions.sort((a, b) => compareVersions(b.version, a.version));
      this.#headings.set(headingOf(rule), identifiers.set(rule.identifier, versions));
    }
  }

  /** Of each identifier, the highest version in force. If two differing rules claim it, both must hold. */
  select(heading: string | undefined, occasion: Occasion): RunnableRule[] {
    const selected: RunnableRule[] = [];
    for (const versions of this.#headings.get(heading)?.values() ?? []) {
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

const applies = (rule: Rule, { clock, entryType, region }: Occasion): boolean =>
  (rule.entryType ?? entryType) === entryType &&
  rule.validFrom <= clock &&
  clock < rule.validTo &&
  (rule.region ?? region) === region;
