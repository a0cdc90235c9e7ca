import type { RevocationManifest } from '../../revocation/manifest.js';
import { type ChunkRow, hasSurelyExpired } from '../../revocation/service/chunks.js';
import { loadRevocationService } from '../../revocation/service/load.js';
import { withFiles } from '../../revocation/stored-file.js';
import { readRows } from '../../revocation/table.js';
import { EmptySourceError } from '../empty-source.js';
import { connected } from './upstream.js';

export const load = connected(async ({ source, previous, indexFolder, progress }, { request }) => {
  const folder = await indexFolder();
  const refused: string[] = [];
  const revocations = await loadRevocationService(source.location, request, folder, previous?.revocations, {
    onProgress: progress,
    onRefused: (reason) => refused.push(reason),
  });
  if (!revocations.service?.signers.length && previous?.revocations && hasUnexpired(folder, previous.revocations)) {
    throw new EmptySourceError(source, previous);
  }
  return { revocations, refused };
});

function hasUnexpired(folder: string, { service }: RevocationManifest): boolean {
  const rows = withFiles(folder, (files) =>
    (service?.signers ?? []).flatMap(({ chunks }) => readRows<ChunkRow>(files.open(chunks))),
  );
  return rows.some((slices) => slices?.some((slice) => !hasSurelyExpired(slice, Date.now() / 1000)));
}
