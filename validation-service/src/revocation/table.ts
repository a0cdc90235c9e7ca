// A file of JSON rows behind their 32-bit offsets, so that a lookup reads one row and parses no others.
import { type FileReader, type StoredFile, storeFile } from './stored-file.js';

const OFFSET_BYTES = 4;
const ROWS_PER_WRITE = 1000;

export function storeTable(folder: string, extension: string, rows: readonly unknown[]): StoredFile {
  const offsets = new Uint32Array(rows.length + 1);
  let end = offsets.byteLength;
  offsets[0] = end;
  rows.forEach((row, index) => {
    end += Buffer.byteLength(lineOf(row));
    offsets[index + 1] = end;
  });
  return storeFile(folder, extension, partsOf(offsets, rows));
}

const lineOf = (row: unknown): string => `${JSON.stringify(row)}\n`;

function* partsOf(offsets: Uint32Array, rows: readonly unknown[]): Generator<NodeJS.ArrayBufferView> {
  yield offsets;
  for (let first = 0; first < rows.length; first += ROWS_PER_WRITE) {
    yield Buffer.from(
      rows
        .slice(first, first + ROWS_PER_WRITE)
        .map(lineOf)
        .join(''),
    );
  }
}

export function readRow<Row>(table: FileReader, index: number): Row {
  const [start, end] = spanOf(table.read(index * OFFSET_BYTES, 2 * OFFSET_BYTES), 0);
  return JSON.parse(table.read(start, end - start).toString());
}

export function readRows<Row>(table: FileReader): Row[] {
  const bytes = table.readAll();
  const length = bytes.readUInt32LE(0) / OFFSET_BYTES - 1;
  return Array.from({ length }, (_, index) => JSON.parse(bytes.toString('utf8', ...spanOf(bytes, index))));
}

const spanOf = (offsets: Buffer, index: number): [start: number, end: number] => [
  offsets.readUInt32LE(index * OFFSET_BYTES),
  offsets.readUInt32LE((index + 1) * OFFSET_BYTES),
];
