// Trust data that loads without a fault can still be wrong, and verdicts alone would not show it.
import type { Signer } from '#judging/signer';
import { printable } from '#shared/text';
import type { Loaded } from './combine.js';
import { countOf, summaryOf } from './copy.js';
import type { DataType, ResolvedSource } from './source.js';

export interface Warning {
  kind: 'no-valid-signer' | 'empty-source' | 'unknown-kid' | 'incomplete' | 'missing-value-set';
  /** Such as `revocations[0]`, or `trust` if that list has no source. */
  source: string;
  message: string;
}

const MAX_SHOWN_KIDS = 3;
const AFFECTED = {
  acceptanceRules: (country: string) => `the entry rules of ${country} are incomplete, so trips there`,
  invalidationRules: (country: string) => `the invalidation rules of ${country} are incomplete, so its certificates`,
  revocations: (issuer: string) => `the revocations of ${issuer} are incomplete, so its certificates`,
};

const warning = (kind: Warning['kind'], source: string, message: string): Warning => ({
  kind,
  source,
  message: printable(message),
});

export const NO_TRUST_SOURCE = warning('no-valid-signer', 'trust', 'names no source, so no signature can be accepted');

/** `loaded` may lack some of `sources`. Nothing is then said that depends on those. */
export function warningsOf(sources: ResolvedSource[], loaded: Loaded[]): Warning[] {
  const hasLoaded = (type: DataType) =>
    sources.every((source) => source.dataType !== type || loaded.some((one) => one.source === source));
  const signers = loaded.flatMap(({ copy }) => copy.signers ?? []);
  return [
    ...loaded.flatMap(emptySource),
    ...loaded.flatMap(incompleteData),
    ...(hasLoaded('trust') ? [...noValidSigner(sources, signers), ...unknownKids(loaded, signers)] : []),
    ...(hasLoaded('valueSets') ? missingValueSets(loaded) : []),
  ];
}

const emptySource = ({ source, copy }: Loaded): Warning[] =>
  countOf(source.dataType, copy) > 0
    ? []
    : [
        warning(
          'empty-source',
          source.name,
          `holds nothing (${summaryOf(source.dataType, copy)} in ${source.shownAs})`,
        ),
      ];

const incompleteData = ({ source, copy }: Loaded): Warning[] =>
  (copy.incomplete ?? []).map((item) => {
    const affected = AFFECTED[item.data](
      'kid' in item ? (item.kid === null ? 'every signer' : `kid ${item.kid}`) : item.country,
    );
    return warning('incomplete', source.name, `${affected} get CHK at best`);
  });

function noValidSigner(sources: ResolvedSource[], signers: Signer[]): Warning[] {
  const now = Date.now() / 1000;
  if (signers.some(({ notBefore = now, notAfter = now }) => notBefore <= now && now <= notAfter)) return [];
  const first = sources.find(({ dataType }) => dataType === 'trust');
  if (!first) return [NO_TRUST_SOURCE];
  return [warning('no-valid-signer', first.name, 'no source of trust holds a valid signer, so certificates get NOK')];
}

function unknownKids(loaded: Loaded[], signers: Signer[]): Warning[] {
  const known = new Set(signers.map(({ kid }) => kid));
  return loaded.flatMap(({ source, copy }) => {
    const unknown = copy.revokedKids?.filter((kid) => !known.has(kid)) ?? [];
    if (!unknown.length) return [];
    const more = unknown.length > MAX_SHOWN_KIDS ? ` and ${unknown.length - MAX_SHOWN_KIDS} more` : '';
    const kids = unknown.slice(0, MAX_SHOWN_KIDS).join(', ') + more;
    const message = `no trusted signer has the kid ${kids}, so those batches revoke nothing (a kid is base64, not hex)`;
    return warning('unknown-kid', source.name, message);
  });
}

/** One warning for each value set that a rule reads and no source gives. */
export function missingValueSets(loaded: Loaded[]): Warning[] {
  const settled = new Set(loaded.flatMap(({ copy }) => Object.keys(copy.valueSets ?? {})));
  const warnings: Warning[] = [];
  for (const { source, copy } of loaded) {
    for (const { identifier, valueSets } of copy.rules ?? []) {
      for (const id of valueSets) {
        if (settled.has(id)) continue;
        settled.add(id);
        const message = `value set ${id} is not loaded, so rules that read it, such as ${identifier}, give CHK`;
        warnings.push(warning('missing-value-set', source.name, message));
      }
    }
  }
  return warnings;
}
