// A file of JSON rows behind a list of their spans, so that a lookup reads one row and parses no others.
import { checksum, DamagedIndexError, type FileReader, type Span, type StoredFile, storeFile } from './stored-file.js';

/** A row's position, length and checksum. */
const SPAN_BYTES = 12;
const ROWS_PER_WRITE = 1000;

export const storeTable = (folder: string, extension: string, rows: readonly unknown[]): StoredFile =>
  storeFile(folder, extension, partsOf(rows));

function* partsOf(rows: readonly unknown[]): Generator<Buffer> {
  const spans = Buffer.alloc(rows.length * SPAN_BYTES);
  let position = spans.length;
  for (const [index, row] of rows.entries()) {
    const line = lineOf(row);
    spans.writeUInt32LE(position, index * SPAN_BYTES);
    spans.writeUInt32LE(line.length, index * SPAN_BYTES + 4);
    spans.writeUInt32LE(checksum(line), index * SPAN_BYTES + 8);
    position += line.length;
  }
  yield spans;
  for (let first = 0; first < rows.length; first += ROWS_PER_WRITE) {
    yield Buffer.concat(rows.slice(first, first + ROWS_PER_WRITE).map(lineOf));
  }
}

const lineOf = (row: unknown): Buffer => Buffer.from(`${JSON.stringify(row)}\n`);

export function readRow<Row>(table: FileReader, index: number): Row {
  const span = Buffer.allocUnsafe(SPAN_BYTES);
  table.readInto(span, index * SPAN_BYTES);
  const line = table.read(spanAt(span, 0));
  // A span of zeros passes its checksum.
  if (line.length === 0) throw new DamagedIndexError(table.file, 'has been overwritten');
  return JSON.parse(line.toString());
}

export function readRows<Row>(table: FileReader): Row[] {
  const all = table.readAll();
  return Array.from({ length: spanAt(all, 0).position / SPAN_BYTES }, (_, index) => {
    const { position, bytes } = spanAt(all, index * SPAN_BYTES);
    return JSON.parse(all.toString('utf8', position, position + bytes));
  });
}

const spanAt = (spans: Buffer, offset: number): Span => ({
  position: spans.readUInt32LE(offset),
  bytes: spans.readUInt32LE(offset + 4),
  crc: spans.readUInt32LE(offset + 8),
});
