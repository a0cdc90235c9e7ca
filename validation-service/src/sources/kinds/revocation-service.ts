import { loadRevocationService } from '../../revocation/service/load.js';
import { connected } from './upstream.js';

export const load = connected(async ({ source, previous, indexFolder, progress }, { request }) => {
  const refused: string[] = [];
  const folder = await indexFolder();
  const revocations = await loadRevocationService(source.location, request, folder, previous?.revocations, {
    onProgress: progress,
    onRefused: (reason) => refused.push(reason),
  });
  return { revocations, refused };
});
