// The web server: the airline's pages, the sample certificates, and what every answer has in common.
import { readFile } from 'node:fs/promises';
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import { type BookingApi, BookingApiError } from './airline/booking-api.js';
import { Orders } from './airline/orders.js';
import { noticePage } from './airline/pages/notices.js';
import { samplesPage } from './airline/pages/samples.js';
import { airlineRoutes, show } from './airline/routes.js';
import { FAMILY, type Sample } from './samples/certificates.js';
import { FORMATS } from './samples/files.js';

interface Settings {
  url: string;
  api: BookingApi;
  serviceUrl: string;
  samples: Sample[];
}

const STATIC_FILES = {
  'site.css': 'text/css; charset=utf-8',
  'check-in.js': 'text/javascript; charset=utf-8',
  'logo.svg': 'image/svg+xml',
  'skyline.svg': 'image/svg+xml',
};

/** The element is loaded from the decorator, reads files with WebAssembly in a worker, and talks to both servers. */
const policyFor = (decoratorUrl: string, serviceUrl: string): string =>
  [
    "default-src 'none'",
    `script-src 'self' ${decoratorUrl} 'wasm-unsafe-eval'`,
    `connect-src 'self' ${decoratorUrl} ${serviceUrl}`,
    'worker-src blob:',
    "style-src 'self'",
    "img-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');

export function buildSite({ url, api, serviceUrl, samples }: Settings): FastifyInstance {
  const site = Fastify({
    bodyLimit: 16_384,
    requestTimeout: 10_000,
    forceCloseConnections: true,
    routerOptions: { ignoreTrailingSlash: true },
    frameworkErrors: (error, _request, reply) => answerError(error, reply.headers(headers)),
  });
  const headers = {
    'content-security-policy': policyFor(api.url, serviceUrl),
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
  };
  site.addHook('onRequest', async (_request, reply) => void reply.headers(headers));
  site.removeAllContentTypeParsers();
  site.addContentTypeParser('application/x-www-form-urlencoded', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body.toString()),
  );
  site.setNotFoundHandler((_request, reply) => show(reply.code(404), noticePage('notFound')));
  site.setErrorHandler<FastifyError>((error, _request, reply) => answerError(error, reply));

  airlineRoutes(site, { orders: new Orders(api, url), decoratorUrl: api.url, family: FAMILY, samples });

  site.get('/samples', (_request, reply) => show(reply, samplesPage(samples)));
  site.get<{ Params: { file: string } }>('/samples/:file', async ({ params: { file } }, reply) => {
    const [, id, extension] = /^([\w-]+)\.(\w+)$/.exec(file) ?? [];
    const sample = samples.find((known) => known.id === id);
    const format = FORMATS.find((known) => known.extension === extension);
    if (!sample || !format) return reply.callNotFound();
    const content = await format.render(sample);
    return reply.type(format.type).header('content-disposition', `attachment; filename="${file}"`).send(content);
  });

  for (const [name, type] of Object.entries(STATIC_FILES)) {
    const file = new URL(`static/${name}`, import.meta.url);
    site.get(`/${name}`, async (_request, reply) => reply.type(type).send(await readFile(file)));
  }
  return site;
}

function answerError(error: FastifyError, reply: FastifyReply): FastifyReply {
  if (error instanceof BookingApiError) return show(reply.code(503), noticePage('unavailable'));
  if (error.statusCode && error.statusCode < 500) return show(reply.code(error.statusCode), noticePage('unreadable'));
  console.error(error);
  return show(reply.code(500), noticePage('unavailable'));
}
