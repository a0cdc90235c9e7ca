// What a validation service publishes for devices. docs/publishing.md describes the format.
import { viewOf } from './filters/filter.js';
import { FILTER_TYPES, type FilterType, type SliceScope } from './filters/slices.js';
import type { HashType } from './revocation-lookup.js';
import type { Rule } from './rules/rule.js';
import type { ValueSets } from './rules/value-sets.js';
import type { Signer } from './signer.js';
import type { IncompleteData } from './snapshot.js';

/** The `typ` of the signed trust data, so that no other token of the service can pass for it. */
export const TRUST_DATA_TYPE = 'dcc-trust-data+jwt';
export const TRUST_DATA_VERSION = 1;
export const MAX_FILES_IN_REQUEST = 16;

/** A file that is named by its SHA-256, in base64url. */
export interface PublishedFile {
  digest: string;
  bytes: number;
}

/** A list's index is this in JSON: the file of each chunk, or null for an empty one. */
export type ChunkIndex = (PublishedFile | null)[];

/** The revocations of one state for one signer, or those that a revocation service holds for one signer. */
export interface PublishedList {
  country?: string;
  /** Null stands for any signer. */
  kid: string | null;
  hashTypes: HashType[];
  /** How many of a hash's leading hex digits choose its chunk. */
  digits: number;
  index: PublishedFile;
  /** The size of all its chunks. */
  bytes: number;
}

export interface PublishedTrustData {
  version: number;
  iss: string;
  /** When it was signed, in seconds with a fraction. */
  iat: number;
  staleAt: number;
  signers: Signer[];
  rules: Rule[];
  valueSets: ValueSets;
  unrestricted: string[];
  incomplete: IncompleteData[];
  revocations: PublishedList[];
  provider?: { identity: string; rules: Rule[]; staleAt?: number };
}

export interface PublishedSlice extends SliceScope {
  type: FilterType;
  filter: Uint8Array;
}

/** In a chunk's file, each filter stands behind a head with these big-endian fields. */
const AT = { type: 0, country: 1, expires: 3, length: 11, filter: 15 };

export function encodeChunk(slices: PublishedSlice[]): Uint8Array {
  const chunk = new Uint8Array(slices.reduce((bytes, { filter }) => bytes + AT.filter + filter.length, 0));
  const view = viewOf(chunk);
  let start = 0;
  for (const { type, country = '', expires, filter } of slices) {
    view.setUint8(start + AT.type, FILTER_TYPES.indexOf(type));
    chunk.set(new TextEncoder().encode(country), start + AT.country);
    view.setFloat64(start + AT.expires, expires);
    view.setUint32(start + AT.length, filter.length);
    chunk.set(filter, start + AT.filter);
    start += AT.filter + filter.length;
  }
  return chunk;
}

/** The caller has checked the chunk against its digest. */
export function decodeChunk(chunk: Uint8Array): PublishedSlice[] {
  const view = viewOf(chunk);
  const slices: PublishedSlice[] = [];
  for (let start = 0; start < chunk.length; ) {
    const end = start + AT.filter + view.getUint32(start + AT.length);
    const country = chunk.subarray(start + AT.country, start + AT.expires);
    slices.push({
      type: FILTER_TYPES[view.getUint8(start + AT.type)] as FilterType,
      country: country[0] ? String.fromCharCode(...country) : undefined,
      expires: view.getFloat64(start + AT.expires),
      filter: chunk.subarray(start + AT.filter, end),
    });
    start = end;
  }
  return slices;
}
