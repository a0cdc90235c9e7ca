import { type RevocationLookup, type RevocationStatus, worstOf } from '#judging/revocation-lookup';
import type { SignerFilters } from '../manifest.js';
import type { FileReader, OpenFiles, Span } from '../stored-file.js';
import { readRow } from '../table.js';
import { type ChunkRow, findSlices, hasSurelyExpired, type StoredSlice } from './chunks.js';
import { FILTERS } from './filters.js';

let scratch = Buffer.alloc(0);

export function openFilters(files: OpenFiles, signer: SignerFilters): RevocationLookup {
  const slices = files.open(signer.slices);
  const places = files.open(signer.places);
  const chunks = files.open(signer.chunks);

  function statusOf(hash: Buffer, now: number): RevocationStatus {
    const chunk = hash.readUInt16BE(0) >> (16 - signer.digits * 4);
    const place = readRow<Span | null>(places, chunk);
    const hits = place ? slicesWith(hash, slices, place) : [];
    if (hits.length === 0) return 'clear';
    const described = readRow<ChunkRow>(chunks, chunk) ?? [];
    return worstOf(described.filter((_, number) => hits.includes(number)).map((slice) => weigh(slice, now)));
  }

  function weigh(slice: StoredSlice, now: number): RevocationStatus {
    if (hasSurelyExpired(slice, now)) return 'clear';
    // Filters name no country, so one for any signer may hold another state's entry.
    return slice.reliable && now <= slice.expires && signer.kid !== null ? 'revoked' : 'suspected';
  }

  return ({ kid, hashes, now }) => {
    if (signer.kid !== null && signer.kid !== kid) return 'clear';
    return worstOf(
      hashes.filter(({ type }) => signer.hashTypes.includes(type)).map(({ hash }) => statusOf(Buffer.from(hash), now)),
    );
  };
}

function slicesWith(hash: Buffer, slices: FileReader, { position, bytes, crc }: Span): number[] {
  if (bytes > scratch.length) scratch = Buffer.alloc(bytes);
  const chunk = scratch.subarray(0, bytes);
  slices.readInto(chunk, position);
  slices.check(chunk, crc);
  const seekers = { BLOOMFILTER: FILTERS.BLOOMFILTER.seek(hash), VARHASHLIST: FILTERS.VARHASHLIST.seek(hash) };
  return findSlices(chunk, (type, filter) => seekers[type](filter));
}
