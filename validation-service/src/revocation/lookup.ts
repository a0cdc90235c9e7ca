export type HashType = 'SIGNATURE' | 'UCI' | 'COUNTRYCODEUCI';

/** One certificate, as revocation lists know it. */
export interface RevocationQuery {
  /** The issuing country, if it has one: no state revokes another's certificates. */
  country: string | undefined;
  kid: string;
  /** 16 bytes each. A type can occur more than once. */
  hashes: readonly { type: HashType; hash: Buffer }[];
  /** The wall clock in seconds, for the expiry of batches. */
  now: number;
}

/** `suspected` is a hit on a filter that is wrong more often than once in a billion. */
export type RevocationStatus = 'revoked' | 'suspected' | 'clear';

export type RevocationLookup = (query: RevocationQuery) => RevocationStatus;
