import { importPublicKey } from '#crypto';
import type { PublicKey } from './crypto/public-key.js';
import type { RevocationLookup } from './revocation-lookup.js';
import { categoryKey, countryCode } from './rules/codes.js';
import type { Rule } from './rules/rule.js';
import { Rulebook } from './rules/rulebook.js';
import { indexValueSets, type ValueSets } from './rules/value-sets.js';
import type { Signer } from './signer.js';

/**
 * Trust data of which an item is known to be missing, so that no verdict which depends on it can be OK.
 * Acceptance rules are those of a destination, and the rest is that of an issuer. A null kid stands for any signer.
 */
export type IncompleteData =
  | { data: 'acceptanceRules' | 'invalidationRules' | 'revocations'; country: string }
  | { data: 'revocations'; kid: string | null };

interface SnapshotContents {
  signers: Signer[];
  rules: Rule[];
  /** By the provider's identity URL. */
  providerRules: Map<string, Rule[]>;
  valueSets: ValueSets;
  revocations: RevocationLookup[];
  unrestricted: string[];
  /** From this second on, a source has gone too long without a refresh. */
  staleAt?: number;
  incomplete?: IncompleteData[];
}

export interface TrustedSigner extends Signer {
  /** Throws if the key is unusable. Signers with the same key share this function. */
  key(): PublicKey;
  /** A certificate with this identifier is revoked if it was issued before this second, by any list that has the key. */
  revokedBefore(identifier: string): number | undefined;
  /** All signers with this key, itself included: states do certify one key several times. */
  withSameKey: readonly Signer[];
}

/** All that judging relies on, indexed so that its size does not show in a validation. A refresh replaces it whole. */
export interface Snapshot {
  /** By kid, which several signers can share. */
  readonly signers: ReadonlyMap<string, readonly TrustedSigner[]>;
  /** Both by country. */
  readonly acceptanceRules: Rulebook;
  readonly invalidationRules: Rulebook;
  /** By provider, then by category. */
  readonly providerRules: ReadonlyMap<string | undefined, Rulebook>;
  readonly valueSets: Readonly<Record<string, readonly string[]>>;
  /** Antigen tests by their code, each with the second at which it was taken off the list. */
  readonly withdrawnDevices: ReadonlyMap<string, number>;
  readonly revocations: readonly RevocationLookup[];
  readonly unrestricted: ReadonlySet<string>;
  readonly staleAt: number | undefined;
  /** The same for each provider's own rules, by its identity URL. It is 0 while they have not loaded. */
  readonly providerStaleAt: Readonly<Record<string, number>>;
  readonly incomplete: readonly IncompleteData[];
}

export function buildSnapshot(contents: SnapshotContents): Snapshot {
  const national = (type: Rule['type']) =>
    new Rulebook(
      contents.rules.filter((rule) => rule.type === type),
      (rule) => rule.country,
    );
  return {
    signers: indexSigners(contents.signers),
    acceptanceRules: national('Acceptance'),
    invalidationRules: national('Invalidation'),
    providerRules: new Map(
      [...contents.providerRules].map(([provider, rules]) => [
        provider,
        new Rulebook(rules, (rule) => categoryKey(rule.category)),
      ]),
    ),
    ...indexValueSets(contents.valueSets),
    revocations: contents.revocations,
    unrestricted: new Set(contents.unrestricted.flatMap((country) => countryCode(country) ?? [])),
    staleAt: contents.staleAt,
    providerStaleAt: {},
    incomplete: contents.incomplete ?? [],
  };
}

function indexSigners(signers: Signer[]): Map<string, TrustedSigner[]> {
  const byKid = new Map<string, TrustedSigner[]>();
  const byKey = new Map<string, TrustedSigner[]>();
  for (const signer of signers) {
    const { kid, publicKey, country, notBefore, notAfter, usages, format, issuer, revoked } = signer;
    const withSameKey = byKey.get(publicKey) ?? [];
    const duplicate = withSameKey.find(
      (other) => other.kid === kid && other.format === format && other.issuer === issuer,
    );
    if (duplicate) {
      addRestrictions(duplicate, signer);
      continue;
    }
    const { key, revokedBefore } = withSameKey[0] ?? readOnUse(publicKey, withSameKey);
    // Spelled out, since spreading thousands of signers would hold up requests.
    const trusted = {
      kid,
      publicKey,
      country,
      notBefore,
      notAfter,
      usages,
      format,
      issuer,
      revoked,
      key,
      revokedBefore,
      withSameKey,
    };
    withSameKey.push(trusted);
    byKey.set(publicKey, withSameKey);
    byKid.set(kid, [...(byKid.get(kid) ?? []), trusted]);
  }
  return byKid;
}

/** A list of bare keys must not lift the limits that another list knows for the same signer. */
function addRestrictions(signer: Signer, { country, notBefore, notAfter, usages, revoked }: Signer): void {
  signer.country ??= country;
  signer.notBefore ??= notBefore;
  signer.notAfter ??= notAfter;
  signer.usages ??= usages;
  if (revoked) signer.revoked = [...new Set([...(signer.revoked ?? []), ...revoked])];
}

/** Parsing a key takes longer than verifying with it, and most of a list's keys are never asked for. */
function readOnUse(publicKey: string, signers: readonly Signer[]): Pick<TrustedSigner, 'key' | 'revokedBefore'> {
  let key: PublicKey | undefined;
  let revocations: Map<string, number> | undefined;
  return {
    key() {
      key ??= importPublicKey(publicKey);
      return key;
    },
    revokedBefore(identifier) {
      revocations ??= indexRevocations(signers.flatMap(({ revoked }) => revoked ?? []));
      return revocations.get(identifier);
    },
  };
}

/** An entry without a time, or with one that cannot be read, revokes for good. */
function indexRevocations(entries: string[]): Map<string, number> {
  const times = new Map<string, number>();
  for (const entry of entries) {
    const [identifier = '', ...time] = entry.split('.');
    const before = Number(time.join('.')) || Number.POSITIVE_INFINITY;
    times.set(identifier, Math.max(before, times.get(identifier) ?? before));
  }
  return times;
}
