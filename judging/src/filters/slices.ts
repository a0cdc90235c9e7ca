// A list of revocations is divided into chunks by the leading hex digits of its hashes. A chunk has one filter, called
// a slice, for each time of expiry.
import type { RevocationQuery, RevocationStatus } from '../revocation-lookup.js';
import { BloomFilter } from './bloom.js';
import type { Filter } from './filter.js';
import { PartialHashList } from './hash-list.js';

/** The order is stored and published. */
export const FILTER_TYPES = ['BLOOMFILTER', 'VARHASHLIST'] as const;
export type FilterType = (typeof FILTER_TYPES)[number];

/** How many hex digits choose a chunk in each mode. All but the last of them choose its partition. */
export const MODE_DIGITS = { POINT: 1, VECTOR: 2, COORDINATE: 3 };
export const CHUNKS_IN_PARTITION = 16;

const MAX_ERROR_RATE = 1e-9;

export interface SliceScope {
  /** In seconds. */
  expires: number;
  /** The state that revoked its entries. The EU's service does not say. */
  country?: string;
}

/** Throws an InputError if the filter is malformed. */
export const readFilter = (type: FilterType, filter: Uint8Array): Filter =>
  type === 'BLOOMFILTER' ? new BloomFilter(filter) : new PartialHashList(filter);

export const isReliable = (filter: Filter, digits: number): boolean => filter.errorRate(digits) <= MAX_ERROR_RATE;

export const chunkOf = (hash: Uint8Array, digits: number): number =>
  (((hash[0] as number) << 8) | (hash[1] as number)) >> (16 - digits * 4);

/** The EU's service rounds expiry down to the minute, so the true one lies somewhere in the minute after. */
export const hasSurelyExpired = ({ expires }: SliceScope, now: number): boolean => now >= expires + 60;

/** What a hit on a slice means. `kid` is that of the slice's list, and null stands for any signer. */
export function weighHit(
  slice: SliceScope & { reliable: boolean },
  kid: string | null,
  { country, now }: RevocationQuery,
): RevocationStatus {
  if (hasSurelyExpired(slice, now)) return 'clear';
  if (slice.country && country && slice.country !== country) return 'clear';
  // A slice that names neither a country nor a signer may hold another state's entry.
  const isIssuers = slice.country ? slice.country === country : kid !== null;
  return isIssuers && slice.reliable && now <= slice.expires ? 'revoked' : 'suspected';
}
