import { type RevocationLookup, type RevocationStatus, worstOf } from '../lookup.js';
import type { SignerFilters } from '../manifest.js';
import type { FileReader, OpenFiles } from '../stored-file.js';
import { sumOf } from '../sum.js';
import { readRow } from '../table.js';
import { type ChunkRow, hasSurelyExpired, type StoredSlice } from './chunks.js';
import { FILTERS } from './filters.js';

let scratch = Buffer.alloc(0);

export function openFilters(files: OpenFiles, signer: SignerFilters): RevocationLookup {
  const chunks = files.open(signer.chunks);
  const filters = files.open(signer.slices);

  function statusOf(hash: Buffer, now: number): RevocationStatus {
    const slices = readRow<ChunkRow>(chunks, hash.readUInt16BE(0) >> (16 - signer.digits * 4)) ?? [];
    const hits = slicesWith(hash, slices, filters).filter((slice) => !hasSurelyExpired(slice, now));
    // Filters name no country, so one for any signer may hold another state's entry.
    const isCertain = ({ reliable, expires }: StoredSlice): boolean =>
      reliable && now <= expires && signer.kid !== null;
    return worstOf(hits.map((slice) => (isCertain(slice) ? 'revoked' : 'suspected')));
  }

  return ({ kid, hashes, now }) => {
    if (signer.kid !== null && signer.kid !== kid) return 'clear';
    return worstOf(hashes.filter(({ type }) => signer.hashTypes.includes(type)).map(({ hash }) => statusOf(hash, now)));
  };
}

/** A chunk's slices lie end to end, so that one read fetches them all. */
function slicesWith(hash: Buffer, slices: StoredSlice[], filters: FileReader): StoredSlice[] {
  const start = slices[0]?.position ?? 0;
  const length = sumOf(slices, ({ bytes }) => bytes);
  if (length > scratch.length) scratch = Buffer.alloc(length);
  filters.readInto(scratch.subarray(0, length), start);
  const seekers = { BLOOMFILTER: FILTERS.BLOOMFILTER.seek(hash), VARHASHLIST: FILTERS.VARHASHLIST.seek(hash) };
  return slices.filter(({ type, position, bytes, crc }) => {
    const filter = scratch.subarray(position - start, position - start + bytes);
    filters.check(filter, crc);
    return seekers[type](filter);
  });
}
