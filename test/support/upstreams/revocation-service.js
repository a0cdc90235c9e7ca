// A stand-in for the EU's revocation distribution service, with the routes that a verifier uses.
import { createHash, randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import Fastify from 'fastify';
import { pack } from 'tar-stream';
import { bloomFilter, partialHashList } from './revocation-filters.js';

const WRITERS = { BLOOMFILTER: bloomFilter, VARHASHLIST: partialHashList };
const PARTITION_DIGITS = { POINT: 0, VECTOR: 1, COORDINATE: 2 };
const FAR_AHEAD = '2099-01-01T00:00:00Z';
const END_BLOCKS = 1024;

/**
 * `publish(signers)` replaces the data. A signer is `{kid, mode, hashTypes, entries: [{hash, expires}], filter}`,
 * where `hash` is a Buffer and `filter` holds options for the filter's writer, or is a function that replaces it.
 * `before(request, reply)` runs ahead of each request, and `alterTar(bytes)` on each archive.
 */
export async function startRevocationService(t, { types = Object.keys(WRITERS) } = {}) {
  let state;
  const service = {
    requests: [],
    slicesSent: [],
    before: () => {},
    alterTar: (bytes) => bytes,
    publish(signers) {
      const slices = signers.flatMap((signer) => types.flatMap((type) => slicesOf(signer, type)));
      state = { etag: randomUUID(), index: signers.map(indexRow), slices };
    },
  };
  service.publish([]);

  const app = Fastify({ forceCloseConnections: true });
  app.addHook('onRequest', async (request, reply) => {
    service.requests.push(`${request.method} ${request.url}`);
    await service.before(request, reply);
  });

  app.get('/lists', (request, reply) =>
    request.headers['if-none-match'] === state.etag
      ? reply.code(304).send()
      : reply.header('etag', `"${state.etag}"`).send(state.index),
  );

  const route = (method, path, isWanted, answer) =>
    app[method](`/lists/:kid/partitions${path}`, async ({ headers, params, body }, reply) => {
      const type = headers['x-slice-filter-type'] ?? 'BLOOMFILTER';
      if (!headers['if-match'] || !WRITERS[type] || !/^[\w-]+$/.test(params.kid)) return reply.code(400).send();
      if (headers['if-match'].replaceAll('"', '') !== state.etag) return reply.code(412).send();
      // This is what garbles UNKNOWN_KID.
      const wanted = { ...params, kid: Buffer.from(params.kid, 'base64url').toString('base64'), type };
      const slices = state.slices.filter(
        (slice) => Object.entries(wanted).every(([name, value]) => slice[name] === value) && isWanted(slice, body),
      );
      return slices.length > 0 ? answer(slices, reply) : reply.code(404).send();
    });

  async function archive(slices, reply) {
    service.slicesSent.push(...slices.map(({ hash }) => hash));
    return reply.type('application/gzip').send(gzipSync(service.alterTar(await unfinishedTar(slices))));
  }

  route('get', '', () => true, partitionsOf);
  route('post', '/:id/slices', ({ chunk }, chunks) => chunks?.includes(chunk) ?? true, archive);
  route('post', '/:id/chunks/:chunk/slices', ({ hash }, hashes) => hashes?.includes(hash) ?? true, archive);

  service.url = await app.listen({ host: '127.0.0.1', port: 0 });
  t.teardown(() => app.close());
  return service;
}

const toMinute = (time = FAR_AHEAD) => `${time.slice(0, 16)}:00Z`;

const indexRow = ({ kid, mode = 'POINT', hashTypes = ['SIGNATURE'], entries }) => ({
  kid,
  mode,
  hashTypes,
  expires: entries
    .map(({ expires = FAR_AHEAD }) => expires)
    .sort()
    .at(-1),
  lastUpdated: '2022-03-04T05:06:07Z',
});

function slicesOf({ kid, mode = 'POINT', entries, filter }, type) {
  const digits = PARTITION_DIGITS[mode];
  const groups = new Map();
  for (const { hash, expires } of entries) {
    const hex = hash.toString('hex');
    const place = { id: hex.slice(0, digits) || 'null', chunk: hex[digits], expires: toMinute(expires) };
    const name = Object.values(place).join();
    if (!groups.has(name)) groups.set(name, { place, hashes: [] });
    groups.get(name).hashes.push(hash);
  }
  return [...groups.values()].map(({ place, hashes }) => {
    const bytes = typeof filter === 'function' ? filter(hashes) : WRITERS[type](hashes, filter);
    return { kid, type, ...place, bytes, hash: createHash('sha256').update(bytes).digest('hex') };
  });
}

function partitionsOf(slices) {
  const partitions = {};
  for (const { kid, id, chunk, expires, type, hash } of slices) {
    const [x = null, y = null] = id === 'null' ? [] : id;
    const lastUpdated = '2022-03-04T05:06:07.123456Z';
    partitions[id] ??= { kid, id: x && id, x, y, lastUpdated, expired: FAR_AHEAD, chunks: {} };
    partitions[id].chunks[chunk] ??= {};
    partitions[id].chunks[chunk][expires] = { type, version: '1.0', hash };
  }
  return Object.values(partitions);
}

async function unfinishedTar(slices) {
  const tar = pack();
  for (const { kid, id, chunk, hash, bytes } of slices) tar.entry({ name: `${kid}/${id}/${chunk}/${hash}` }, bytes);
  tar.finalize();
  return (await buffer(tar)).subarray(0, -END_BLOCKS);
}
