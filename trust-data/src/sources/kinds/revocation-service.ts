import type { IncompleteData } from '#judging/snapshot';
import { loadRevocationService } from '../../revocation/service/load.js';
import { refuseVanished } from '../empty-source.js';
import { connected } from './upstream.js';

export const load = connected(async ({ source, previous, indexFolder, progress }, { request }) => {
  const folder = await indexFolder();
  const refused: string[] = [];
  const revocations = await loadRevocationService(source.location, request, folder, previous?.revocations, {
    onProgress: progress,
    onRefused: (reason) => refused.push(reason),
  });
  if (!revocations.service?.signers.length) refuseVanished(source, previous, folder);
  const incomplete = revocations.service?.failed?.map(({ kid }): IncompleteData => ({ data: 'revocations', kid }));
  return { revocations, refused, ...(incomplete?.length && { incomplete }) };
});
