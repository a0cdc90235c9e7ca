import { type Static, Type } from '@sinclair/typebox';
import { InputError } from '#shared/errors';
import type { Answer } from '../../http.js';
import { jsonAs, type Upstream } from '../upstream.js';

const Row = Type.Object({
  batchId: Type.String({ pattern: '^[0-9a-fA-F-]{36}$' }),
  country: Type.String(),
  date: Type.String({ pattern: '^\\d{4}-\\d\\d-\\d\\dT.+(Z|[+-]\\d\\d:?\\d\\d)$' }),
  deleted: Type.Boolean(),
});
export type Row = Static<typeof Row>;
const Page = Type.Object({ more: Type.Boolean(), batches: Type.Array(Row) });

const MAX_PAGES = 10_000;
/** Whole seconds are what the gateway's database keeps; a millisecond serves where it keeps more. */
const STEPS_BACK_MS = [1000, 1];

export const isoTime = (milliseconds: number): string => new Date(milliseconds).toISOString().replace('.000Z', 'Z');

interface BatchIndex {
  /** The latest row of each batch, by its id. */
  rows: Map<string, Row>;
  lastDate?: string;
  /** The dates that more batches share than fit on a page. The gateway has no way to list the rest of those. */
  gaps: string[];
}

/** The gateway lists rows strictly after a date, so each page starts before the end of the last one, to catch ties. */
export async function readBatchIndex(start: string, { get }: Upstream): Promise<BatchIndex> {
  const index: BatchIndex = { rows: new Map(), gaps: [] };
  let since = start;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const options = { headers: { 'if-modified-since': since }, allow: [204] };
    const { more, batches } = await get('/revocation-list', readPage, options);
    for (const row of batches) index.rows.set(row.batchId, row);
    const last = batches.at(-1)?.date;
    index.lastDate = last ?? index.lastDate;
    if (!more) return index;
    if (!last || last === since || Date.parse(last) < Date.parse(since)) break;

    const earlier = STEPS_BACK_MS.map((step) => Date.parse(last) - step).find((time) => time > Date.parse(since));
    if (earlier === undefined) index.gaps.push(last);
    since = earlier === undefined ? last : isoTime(earlier);
  }
  throw new InputError("the gateway's list of revocation batches does not come to an end");
}

function readPage(answer: Answer): Static<typeof Page> {
  if (answer.status === 204) return { more: false, batches: [] };
  const page = jsonAs(Page)(answer);
  if (page.batches.some(({ date }) => Number.isNaN(Date.parse(date))))
    throw new InputError('a batch has an invalid date');
  return page;
}
