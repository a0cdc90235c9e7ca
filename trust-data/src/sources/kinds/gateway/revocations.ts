import { setTimeout as sleep } from 'node:timers/promises';
import { countryCode } from '#judging/rules/codes';
import { InputError } from '#shared/errors';
import { isObject } from '#shared/json';
import { parseJson } from '#shared/parse-json';
import { DAY_MS, toSeconds } from '#shared/protocol/time';
import { type Batch, readBatch, readUploadedKid } from '../../../revocation/batch.js';
import { IndexUpdate } from '../../../revocation/segments/update.js';
import { DamagedIndexError } from '../../../revocation/stored-file.js';
import { EmptySourceError } from '../../empty-source.js';
import { isItemFault } from '../../failures.js';
import type { Answer } from '../../http.js';
import { claimsOf, hasPassed, incompleteOf } from '../unusable.js';
import { downloadEach, type RemoteLoad, type Upstream } from '../upstream.js';
import { isoTime, type Row, readBatchIndex } from './batch-index.js';
import { openCms } from './cms.js';
import { loadUploads, type OpenUpload } from './trust-list.js';

const BEGINNING = '2021-06-01T00:00:00Z';
/** A gateway may forget a deletion after seven days. */
const RESUMABLE_MS = 6 * DAY_MS;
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
  const index = new IndexUpdate(await load.indexFolder(), previous?.revocations, toSeconds(Date.now()));
  const unlisted = resuming ? [] : index.batchIds().filter((id) => !rows.has(id));
  if (previous && unlisted.length && !rows.size) throw new EmptySourceError(source, previous);
  // A batch that the index lacks is dropped only if the gateway also says that the batch itself is gone.
  await downloadEach(
    unlisted,
    progress,
    (id) => isGone(id, upstream),
    (gone, id) => gone && index.remove(id),
  );

  // The index will not list an unusable batch again, so it is remembered and tried at every refresh.
  const retried = new Map(previous?.unusableBatches?.map((row) => [row.batchId, row]));
  const latest = [...(resuming ? new Map([...retried, ...rows]) : rows).values()];
  const isWanted = ({ batchId, date }: Row) =>
    !index.has(batchId) || retried.has(batchId) || Date.parse(date) > knownUntil;
  const unusable = new Map<Row, string>();
  for (const { batchId, deleted } of latest) if (deleted) index.remove(batchId);
  await downloadEach(
    latest.filter((row) => !row.deleted && isWanted(row)),
    progress,
    (row) => withRetries(() => downloadBatch(row, uploads.open, upstream)),
    (batch, row) => {
      // An earlier version of an unusable batch stays in the index.
      if (batch instanceof InputError) unusable.set(row, `a batch of ${row.country}: ${batch.message}`);
      else if (batch) index.add(row.batchId, batch);
      else index.remove(row.batchId);
    },
  );
  const countries = new Set([...unusable.keys()].map(({ country }) => country));

  const knownGaps = resuming ? previous.refused.filter((note) => note.startsWith(GAP)) : [];
  const newGaps = gaps.map((date) => `${GAP}: more than a page of them are dated ${date}`);
  return {
    revocations: await index.finish(),
    refused: [...new Set([...uploads.refused, ...knownGaps, ...newGaps, ...unusable.values()])],
    ...(unusable.size > 0 && {
      unusableBatches: [...unusable.keys()],
      incomplete: [...countries].map((country) => incompleteOf('revocations', country)),
    }),
    // A row from the future must not carry the next request past those still to come.
    cursor: lastDate ? isoTime(Math.min(Date.parse(lastDate), startedAt)) : previous?.cursor,
  };
};

const isGone = (batchId: string, { get }: Upstream): Promise<boolean> =>
  get(`/revocation-list/${batchId}`, ({ status }) => status !== 200, { ...BATCH_REQUEST, allow: [404, 410] });

/** Gives the batch, or why it is unusable, or nothing if it was deleted after it was listed or has ended anyway. */
function downloadBatch(
  { batchId, country }: Row,
  open: OpenUpload,
  { get }: Upstream,
): Promise<Batch | InputError | undefined> {
  function read({ status, body }: Answer): Batch | undefined {
    if (status === 410) return undefined;
    try {
      const json = parseJson(open(country, body.toString()));
      const batch = readBatch(isObject(json) ? { ...json, kid: readUploadedKid(json.kid) } : json);
      if (batch.country !== countryCode(country)) throw new InputError(`${country} signed another country's batch`);
      return batch;
    } catch (error) {
      const { expires } = claimsOf(() => openCms(body.toString()).content);
      if (hasPassed(expires)) return undefined;
      throw error;
    }
  }
  return get(`/revocation-list/${batchId}`, read, { ...BATCH_REQUEST, allow: [410] }).catch((error: unknown) => {
    if (isItemFault(error)) return error;
    throw error;
  });
}

/** A first load can take 80,000 requests, and one that fails should not send it back to the start. */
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
