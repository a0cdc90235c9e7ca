export const HASH_TYPES = ['SIGNATURE', 'UCI', 'COUNTRYCODEUCI'] as const;
export type HashType = (typeof HASH_TYPES)[number];

export const HASH_BYTES = 16;

/** One certificate, as revocation lists know it. */
export interface RevocationQuery {
  /** The issuing country, if it has one: no state revokes another's certificates. */
  country: string | undefined;
  kid: string;
  /** 16 bytes each. A type can occur more than once. */
  hashes: readonly { type: HashType; hash: Uint8Array }[];
  /** The wall clock in seconds, for the expiry of batches. */
  now: number;
}

/** `suspected` is a hit that may be wrong: on a weak filter, or for a certificate whose issuing country is unknown. */
export type RevocationStatus = 'revoked' | 'suspected' | 'clear';

/** Throws if the index cannot be read: that is never `clear`. */
export type RevocationLookup = (query: RevocationQuery) => RevocationStatus;

export function worstOf(statuses: readonly RevocationStatus[]): RevocationStatus {
  if (statuses.includes('revoked')) return 'revoked';
  return statuses.includes('suspected') ? 'suspected' : 'clear';
}
