import { setTimeout as sleep } from 'node:timers/promises';
import { countryCode } from '#judging/rules/codes';
import { InputError } from '#shared/errors';
import { parseJson } from '#shared/parse-json';
import { toSeconds } from '#shared/protocol/time';
import { type Batch, readBatch } from '../../../revocation/batch.js';
import { updateIndex } from '../../../revocation/segments/update.js';
import { DamagedIndexError } from '../../../revocation/stored-file.js';
import { EmptySourceError } from '../../empty-source.js';
import type { Answer } from '../../http.js';
import { downloadEach, type RemoteLoad, type Upstream } from '../upstream.js';
import { isoTime, type Row, readBatchIndex } from './batch-index.js';
import { hasEnded } from './ended.js';
import { loadUploads, type OpenUpload } from './trust-list.js';

const BEGINNING = '2021-06-01T00:00:00Z';
/** A gateway may forget a deletion after seven days. */
const RESUMABLE_MS = 6 * 86_400_000;
/** A batch can become visible after one with a later date, as their transactions end. */
const OVERLAP_MS = 60_000;
const GAP = 'batches may be missing';
const RETRY_DELAYS_MS = [200, 1000];
const BATCH_REQUEST = { headers: { accept: 'application/cms-text' }, maxBytes: 2 ** 20 };

export const loadRevocations: RemoteLoad = (load, upstream) =>
  update(load, upstream).catch((error) => {
    if (!(load.previous && error instanceof DamagedIndexError)) throw error;
    return update({ ...load, previous: undefined }, upstream);
  });

const update: RemoteLoad = async (load, upstream) => {
  const { source, previous, checkedAt = 0, progress } = load;
  const startedAt = Date.now();
  const knownUntil = Date.parse(previous?.cursor ?? BEGINNING);
  const resuming = previous?.cursor !== undefined && startedAt - checkedAt < RESUMABLE_MS;
  const { rows, lastDate, gaps } = await readBatchIndex(
    resuming ? isoTime(knownUntil - OVERLAP_MS) : BEGINNING,
    upstream,
  );

  const uploads = await loadUploads(upstream, source.trustAnchor);
  const index = updateIndex(await load.indexFolder(), previous?.revocations, toSeconds(Date.now()));
  const unlisted = resuming ? [] : index.batchIds().filter((id) => !rows.has(id));
  if (previous && unlisted.length && !rows.size) throw new EmptySourceError(source, previous);
  // A batch that the index lacks is dropped only if the gateway also says that the batch itself is gone.
  await downloadEach(
    unlisted,
    progress,
    (id) => isGone(id, upstream),
    (gone, id) => gone && index.remove(id),
  );

  const isNewOrChanged = (row: Row) => !index.has(row.batchId) || Date.parse(row.date) > knownUntil;
  const wanted = [...rows.values()].filter((row) => !row.deleted && isNewOrChanged(row));
  for (const { batchId, deleted } of rows.values()) if (deleted) index.remove(batchId);
  await downloadEach(
    wanted,
    progress,
    (row) => withRetries(() => downloadBatch(row, uploads.open, upstream)),
    (batch, { batchId }) => (batch ? index.add(batchId, batch) : index.remove(batchId)),
  );

  const knownGaps = resuming ? previous.refused.filter((note) => note.startsWith(GAP)) : [];
  const newGaps = gaps.map((date) => `${GAP}: more than a page of them are dated ${date}`);
  return {
    revocations: await index.finish(),
    refused: [...new Set([...uploads.refused, ...knownGaps, ...newGaps])],
    // A row from the future must not carry the next request past those still to come.
    cursor: lastDate ? isoTime(Math.min(Date.parse(lastDate), startedAt)) : previous?.cursor,
  };
};

const isGone = (batchId: string, { get }: Upstream): Promise<boolean> =>
  get(`/revocation-list/${batchId}`, ({ status }) => status !== 200, { ...BATCH_REQUEST, allow: [404, 410] });

/** Gives nothing for a batch that was deleted after it was listed, or that is unusable but has ended. */
function downloadBatch({ batchId, country }: Row, open: OpenUpload, { get }: Upstream): Promise<Batch | undefined> {
  function read({ status, body }: Answer): Batch | undefined {
    if (status === 410) return undefined;
    try {
      const batch = readBatch(parseJson(open(country, body.toString())));
      if (batch.country !== countryCode(country)) throw new InputError(`${country} signed another country's batch`);
      return batch;
    } catch (error) {
      if (hasEnded(body.toString(), 'expires')) return undefined;
      throw error;
    }
  }
  return get(`/revocation-list/${batchId}`, read, { ...BATCH_REQUEST, allow: [410] });
}

/** A first load can take 80,000 requests, and one hiccup should not send it back to the start. */
async function withRetries<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return await attempt();
    } catch {
      await sleep(delay);
    }
  }
  return attempt();
}
