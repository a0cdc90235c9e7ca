// What the two kinds of revocation filter have in common. Their integers are big-endian.
import { InputError } from '#shared/errors';
import type { Probes } from './probes.js';

export interface Filter {
  entries: number;
  /** The chance of a hit for an unlisted hash that begins with the `digits` hex digits of the filter's chunk. */
  errorRate(digits: number): number;
  mayHold(sought: Probes): boolean;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function readHeader(filter: Uint8Array, bytes: number): DataView {
  if (filter.length < bytes) throw new InputError('a filter is shorter than its header');
  const header = viewOf(filter);
  const version = header.getInt16(0);
  if (version !== 1) throw new InputError(`a filter has the unknown version ${version}`);
  return header;
}
