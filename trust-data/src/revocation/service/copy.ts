import { isReliable, readFilter } from '#judging/filters/slices';
import { InputError } from '#shared/errors';
import { type SignerFilters, sumOf } from '../manifest.js';
import { checksum, type FileReader, FileWriter, OpenFiles, type Span } from '../stored-file.js';
import { readRows, storeTable } from '../table.js';
import { type ChunkRow, HEAD_BYTES, headOf, type StoredSlice } from './chunks.js';
import type { SignerRoutes } from './client.js';
import type { Chunk, ListedSigner, Partition, Slice } from './listings.js';

export interface Listing {
  signer: ListedSigner;
  routes: SignerRoutes;
  partitions: Partition[];
}

/** The slices that need no download, by hash. */
type StoredSlices = Map<string, () => Buffer>;

/** Stores a signer's filters as listed, taking from `old` those that it has. */
export async function copyFilters(folder: string, listing: Listing, old?: SignerFilters): Promise<SignerFilters> {
  const { kid, hashTypes, digits } = listing.signer;
  const files = new OpenFiles(folder);
  try {
    const rows = old ? readRows<ChunkRow>(files.open(old.chunks)) : [];
    if (old?.digits === digits && matchesListing(rows, listing.partitions)) return { ...old, hashTypes };
    const stored: StoredSlices = old ? storedIn(files.open(old.slices), rows) : new Map();
    return { kid, hashTypes, digits, ...(await storeSlices(folder, listing, stored)) };
  } finally {
    files.close();
  }
}

function matchesListing(rows: ChunkRow[], partitions: Partition[]): boolean {
  const nameOf = (slices: Slice[]): string => slices.map((slice) => slice.hash + slice.expires + slice.country).join();
  const chunks = partitions.flatMap((partition) => partition.chunks);
  return (
    chunks.length === rows.filter(Boolean).length &&
    chunks.every(({ number, slices }) => nameOf(slices) === nameOf(rows[number] ?? []))
  );
}

const storedIn = (reader: FileReader, rows: ChunkRow[]): StoredSlices =>
  new Map(rows.flatMap((row) => row ?? []).map((slice) => [slice.hash, () => reader.read(slice)]));

async function storeSlices(
  folder: string,
  { signer, routes, partitions }: Listing,
  stored: StoredSlices,
): Promise<Pick<SignerFilters, 'slices' | 'places' | 'chunks' | 'entries'>> {
  const rows = new Array<ChunkRow>(16 ** signer.digits).fill(null);
  const places = new Array<Span | null>(rows.length).fill(null);
  const writer = new FileWriter(folder, 'slices');
  try {
    for (const partition of partitions) {
      const downloaded = await downloadMissing(routes, partition, stored);
      for (const { number, slices } of partition.chunks) {
        if (rows[number]) throw new InputError(`partition ${partition.id} is listed twice`);
        const filters = slices.map((slice) => {
          const filter = downloaded.get(slice.hash) ?? stored.get(slice.hash)?.();
          if (filter) return { slice, filter };
          throw new InputError(`slice ${slice.hash} is missing from its archive, or does not match its hash`);
        });
        [places[number], rows[number]] = storeChunk(writer, filters, signer.digits);
      }
    }
    const entries = sumOf(
      rows.flatMap((row) => row ?? []),
      (slice) => slice.entries,
    );
    return {
      slices: writer.finish(),
      places: storeTable(folder, 'places', places),
      chunks: storeTable(folder, 'chunks', rows),
      entries,
    };
  } finally {
    writer.close();
  }
}

function storeChunk(writer: FileWriter, filters: { slice: Slice; filter: Buffer }[], digits: number): [Span, ChunkRow] {
  const chunk = Buffer.concat(filters.flatMap(({ slice, filter }) => [headOf(slice.type, filter), filter]));
  const place = { position: writer.append(chunk), bytes: chunk.length, crc: checksum(chunk) };
  let end = place.position;
  const row = filters.map(({ slice, filter }): StoredSlice => {
    const read = readFilter(slice.type, filter);
    end += HEAD_BYTES + filter.length;
    const span = { position: end - filter.length, bytes: filter.length, crc: checksum(filter) };
    return { ...slice, ...span, entries: read.entries, reliable: isReliable(read, digits) };
  });
  return [place, row];
}

/** Chunks that are all new come in one archive; of the others, only the new slices are asked for. */
async function downloadMissing(
  routes: SignerRoutes,
  { id, chunks }: Partition,
  stored: StoredSlices,
): Promise<Map<string, Buffer>> {
  const missingIn = ({ slices }: Chunk): string[] =>
    slices.map((slice) => slice.hash).filter((name) => !stored.has(name));
  const allNew = chunks.filter((chunk) => missingIn(chunk).length === chunk.slices.length);
  const downloaded = await routes.chunks(
    id,
    allNew.map((chunk) => chunk.id),
  );
  for (const chunk of chunks.filter((chunk) => !allNew.includes(chunk))) {
    for (const [name, filter] of await routes.slices(id, chunk.id, missingIn(chunk))) downloaded.set(name, filter);
  }
  return downloaded;
}
