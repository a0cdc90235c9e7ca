// What an index still revokes, read from its tables without touching the entries.

import { hasSurelyExpired } from '#judging/filters/slices';
import type { RevocationManifest } from './manifest.js';
import type { BatchRow } from './segments/merge.js';
import type { ChunkRow } from './service/chunks.js';
import { withFiles } from './stored-file.js';
import { readRows } from './table.js';

/** The kids that have unexpired revocations. Null stands for any signer. */
export function kidsWithRevocations(folder: string, { segments, service }: RevocationManifest): (string | null)[] {
  const now = Date.now() / 1000;
  return withFiles(folder, (files) => {
    const batches = segments
      .flatMap((segment) => readRows<BatchRow | null>(files.open(segment.batches)))
      .flatMap((row) => (row && row.count > 0 && now <= row.expires ? row : []));
    const signers = (service?.signers ?? []).filter(({ chunks }) =>
      readRows<ChunkRow>(files.open(chunks)).some((row) => row?.some((slice) => !hasSurelyExpired(slice, now))),
    );
    return [...new Set([...batches, ...signers].map(({ kid }) => kid))];
  });
}
