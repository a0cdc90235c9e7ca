// The web server: the airline's pages, the sample certificates, and what every answer has in common.
import { readFile } from 'node:fs/promises';
import { ApiError, type Client } from 'dcc-validation/client';
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import { Orders } from './airline/orders.js';
import { noticePage } from './airline/pages/notices.js';
import { samplesPage } from './airline/pages/samples.js';
import { deskRoutes, show, travellerRoutes } from './airline/routes.js';
import { webhookRoute } from './airline/webhook.js';
import { FAMILY } from './samples/certificates.js';
import { FORMATS, familyPdf } from './samples/files.js';
import type { Servers } from './servers.js';

const STATIC_FILES = {
  'site.css': 'text/css; charset=utf-8',
  'progress.js': 'text/javascript; charset=utf-8',
  'logo.svg': 'image/svg+xml',
  'skyline.svg': 'image/svg+xml',
};

/** Each server supplies one element. Both elements read files with WebAssembly in a worker. */
const policyFor = (decoratorUrl: string, serviceUrl: string): string =>
  [
    "default-src 'none'",
    `script-src 'self' ${decoratorUrl} ${serviceUrl} 'wasm-unsafe-eval'`,
    `connect-src 'self' ${decoratorUrl} ${serviceUrl}`,
    'worker-src blob:',
    "style-src 'self'",
    "img-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');

export function buildSite(url: string, client: Client, servers: Servers): FastifyInstance {
  const { decoratorUrl, serviceUrl, samples } = servers;
  const site = Fastify({
    bodyLimit: 16_384,
    requestTimeout: 10_000,
    forceCloseConnections: true,
    routerOptions: { ignoreTrailingSlash: true },
    frameworkErrors: (error, _request, reply) => answerError(error, reply.headers(headers)),
  });
  const headers = {
    'content-security-policy': policyFor(decoratorUrl, serviceUrl),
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

  const airline = { orders: new Orders(client, url), decoratorUrl, serviceUrl, family: FAMILY, samples };
  travellerRoutes(site, airline);
  deskRoutes(site, airline);
  webhookRoute(site, airline.orders, servers.webhookSecret);

  site.get('/samples', (_request, reply) => show(reply, samplesPage(samples)));
  site.get('/samples/family.pdf', async (_request, reply) =>
    download(reply, 'family.pdf', 'application/pdf', await familyPdf(samples)),
  );
  site.get<{ Params: { file: string } }>('/samples/:file', async ({ params: { file } }, reply) => {
    const [, id, extension] = /^([\w-]+)\.(\w+)$/.exec(file) ?? [];
    const sample = samples.find((known) => known.id === id);
    const format = FORMATS.find((known) => known.extension === extension);
    if (!sample || !format) return reply.callNotFound();
    return download(reply, file, format.type, await format.render(sample));
  });

  for (const [name, type] of Object.entries(STATIC_FILES)) {
    const file = new URL(`static/${name}`, import.meta.url);
    site.get(`/${name}`, async (_request, reply) => reply.type(type).send(await readFile(file)));
  }
  return site;
}

const download = (reply: FastifyReply, name: string, type: string, content: Buffer): FastifyReply =>
  reply.type(type).header('content-disposition', `attachment; filename="${name}"`).send(content);

function answerError(error: FastifyError, reply: FastifyReply): FastifyReply {
  if (error instanceof ApiError) {
    const hasEnded = error.status === 404 || error.status === 410;
    return show(reply.code(hasEnded ? 404 : 503), noticePage(hasEnded ? 'notFound' : 'unavailable'));
  }
  if (error.statusCode && error.statusCode < 500) return show(reply.code(error.statusCode), noticePage('unreadable'));
  console.error(error);
  return show(reply.code(500), noticePage('unavailable'));
}
