// The EU's revocation distribution API, for its verifier apps and for other instances of this service.
import { pipeline, Readable } from 'node:stream';
import { constants, createGzip } from 'node:zlib';
import { Type } from '@sinclair/typebox';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { FILTER_TYPES } from '#judging/filters/slices';
import { parseOrUndefined } from '#shared/json';
import { oncePer } from '#shared/once-per';
import { Problem } from '#shared/protocol/problem';
import { parseTime } from '#shared/protocol/time';
import { type Api, problems } from '#shared/server/api';
import { namesTag } from '#shared/server/caching';
import { KidFilters, tagOf } from '#trust-data/publishing/distribution';
import type { Publication } from '#trust-data/publishing/store';
import type { SignedTrustData } from '../signed-trust-data.js';

const PARTITIONS = '/revocation/lists/:kid/partitions';
const CACHEABLE = { 'cache-control': 'public, no-cache', vary: 'if-match, if-modified-since' };

const PARAMETERS = {
  kid: Type.String({ description: 'In base64url, or UNKNOWN_KID' }),
  id: Type.String({ description: "A partition's hex digits, or null in POINT mode" }),
  cid: Type.String({ description: "A chunk's hex digit" }),
  sid: Type.String({ description: "A slice's SHA-256 in hex" }),
};
type Path = Partial<Record<keyof typeof PARAMETERS, string>>;
type Answer = (filters: KidFilters, path: Path, body: unknown, reply: FastifyReply) => Promise<unknown>;

const noData = (): Problem => new Problem('not-found', 'No revocations match.');

export function revocationListRoutes(api: Api, signed: SignedTrustData): void {
  const listingOf = oncePer((publication: Publication) => {
    const kids = publication.kids.map((kid) => new KidFilters(signed.publisher.store, publication, kid));
    return { tag: tagOf(publication), kids, described: kids.map((kid) => kid.describe()) };
  });

  async function currentListing(): Promise<ReturnType<typeof listingOf>> {
    const { filters, staleAt } = await signed.latest();
    // The API cannot say that its data is old, and a client takes each answer for a refresh.
    if (Date.now() / 1000 >= staleAt) throw new Problem('not-ready', 'The trust data is stale.');
    return listingOf(filters);
  }

  const schema = { summary: 'The kids that have revocations', response: problems({}) };
  api.get('/revocation/lists', { schema }, async (request, reply) => {
    const { tag, described } = await currentListing();
    reply.headers({ ...CACHEABLE, etag: `"${tag}"` });
    return namesTag(request.headers['if-none-match'], tag) ? reply.code(304).send() : described;
  });

  function route(method: 'GET' | 'POST', path: string, summary: string, answer: Answer): void {
    const url = PARTITIONS + path;
    const params = Type.Object(
      Object.fromEntries(Object.entries(PARAMETERS).filter(([name]) => url.includes(`:${name}`))),
    );
    const response = problems({ 404: 'No revocations match', 412: '`If-Match` is not the `ETag` of the list of kids' });
    async function handler(request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
      const { tag, kids } = await currentListing();
      const since = checkHeaders(request, tag);
      const path = request.params as Path;
      const filters = kids.find(({ id }) => id === path.kid?.replace(/=+$/, ''));
      if (!filters) throw noData();
      if (filters.updatedAt <= since) return reply.code(304).send();
      const body = await answer(filters, path, request.body, reply);
      if (!body) throw noData();
      return reply.headers({ ...CACHEABLE, etag: `"${tag}"` }).send(body);
    }
    api.route({ method, url, schema: { summary, params, response }, handler });
  }

  route('GET', '', "A kid's partitions", async (filters, _path, _body, reply) => {
    reply.type('application/json');
    return Readable.from(listPartitions(filters));
  });
  route('GET', '/:id', 'One partition', (filters, { id = '' }) => filters.describePartition(id));

  const archive: Answer = async (filters, { id = '', cid, sid }, body, reply) => {
    const names = readNames(body);
    const tar = await filters.archive(id, cid ? { chunks: [cid], hashes: sid ? [sid] : names } : { chunks: names });
    if (!tar) return undefined;
    reply.type('application/gzip');
    // Filters are random bits, so only the tar's padding can shrink. An error ends the answer by itself.
    return pipeline(tar, createGzip({ level: constants.Z_BEST_SPEED }), () => {});
  };
  route('POST', '/:id/slices', "A partition's slices, or those of the chunks in the body", archive);
  route('GET', '/:id/chunks/:cid/slices', "A chunk's slices", archive);
  route('POST', '/:id/chunks/:cid/slices', "A chunk's slices, or those with the hashes in the body", archive);
  route('GET', '/:id/chunks/:cid/slices/:sid', 'One slice', archive);
}

/** Gives the time of `If-Modified-Since` in milliseconds. An HTTP date, which only a cache would send, is ignored. */
function checkHeaders({ headers }: FastifyRequest, tag: string): number {
  const type = headers['x-slice-filter-type'];
  if (type !== undefined && !FILTER_TYPES.some((known) => known === type)) {
    throw new Problem('malformed-request', `X-SLICE-FILTER-TYPE must be ${FILTER_TYPES.join(' or ')}.`);
  }
  if (!headers['if-match']) throw new Problem('malformed-request', 'If-Match must be the ETag of /revocation/lists.');
  if (!namesTag(headers['if-match'], tag)) {
    throw new Problem('lists-changed', 'The revocations have changed. Start again from /revocation/lists.');
  }
  const since = headers['if-modified-since'] ?? '';
  return parseTime(since) === undefined ? 0 : Date.parse(since);
}

/** A large kid's listing has many megabytes, so it is sent a partition at a time. */
async function* listPartitions(filters: KidFilters): AsyncGenerator<string> {
  let separator = '[';
  for (const id of filters.partitionIds()) {
    const partition = await filters.describePartition(id);
    if (!partition) continue;
    yield separator + JSON.stringify(partition);
    separator = ',';
  }
  yield separator === '[' ? '[]' : ']';
}

/** Gives nothing for a request without a body, which asks for everything. */
function readNames(body: unknown): string[] | undefined {
  if (!body) return undefined;
  const names = parseOrUndefined(String(body));
  if (Array.isArray(names) && names.every((name) => typeof name === 'string')) return names;
  throw new Problem('malformed-request', 'the body: must be a JSON array of chunk ids or slice hashes');
}
