// The routes from which devices take trust data and revocation filters. All of it is public.
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { Type } from '@sinclair/typebox';
import { MAX_FILES_IN_REQUEST } from '#judging/published';
import { Problem } from '#shared/protocol/problem';
import { type Api, empty, JWT, problems } from '#shared/server/api';
import { namesTag, takesGzip } from '#shared/server/caching';
import type { SignedTrustData } from '../signed-trust-data.js';

const bytesOf = (type: string, description: string) => ({
  description,
  content: { [type]: { schema: Type.Unknown() } },
});

export function trustDataRoutes(api: Api, signed: SignedTrustData): void {
  const trustDataSchema = {
    summary: 'The signed trust data, for verifying offline',
    querystring: Type.Object({
      provider: Type.Optional(Type.String({ description: "A provider's identity URL, to add its own rules" })),
    }),
    response: {
      200: bytesOf(JWT, 'Signers, rules, value sets and the digests of the revocation filters'),
      304: empty('Nothing has changed'),
      ...problems({ 404: 'No such provider' }),
    },
  };
  api.get('/trust-data', { schema: trustDataSchema }, async ({ query, headers }, reply) => {
    const document = (await signed.latest()).documents.get(query.provider);
    if (!document) throw new Problem('not-found', 'No provider has that identity URL.');
    const { etag, gzipped } = document;
    reply.headers({ etag: `W/"${etag}"`, 'cache-control': 'public, no-cache', vary: 'accept-encoding' });
    if (namesTag(headers['if-none-match'], etag)) return reply.code(304).send(undefined);
    reply.type(JWT);
    if (takesGzip(headers['accept-encoding'])) return reply.header('content-encoding', 'gzip').send(gzipped);
    return reply.send(await promisify(gunzip)(gzipped));
  });

  const slicesSchema = {
    summary: 'Chunks of revocation filters, or their indexes',
    params: Type.Object({
      digests: Type.String({
        pattern: `^[\\w-]{43}(,[\\w-]{43}){0,${MAX_FILES_IN_REQUEST - 1}}$`,
        description: `Up to ${MAX_FILES_IN_REQUEST} SHA-256 digests in base64url, with commas between them`,
      }),
    }),
    response: {
      200: bytesOf('application/octet-stream', 'The files end to end'),
      ...problems({ 404: 'One of the files is not published' }),
    },
  };
  api.get('/revocation/slices/:digests', { schema: slicesSchema }, async ({ params }, reply) => {
    const files = await Promise.all(params.digests.split(',').map((digest) => signed.publisher.store.read(digest)));
    if (files.includes(undefined)) throw new Problem('not-found', 'There is no such file. Fetch the trust data again.');
    reply.type('application/octet-stream').header('cache-control', 'public, max-age=31536000, immutable');
    return reply.send(Readable.from(files));
  });
}
