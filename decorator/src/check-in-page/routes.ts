import type { FastifyInstance, FastifyReply } from 'fastify';
import { type Asset, openAssets } from './assets.js';

/** Serves the page behind `checkInUrl`, and the script with which shops embed it. */
export async function checkInPage(
  app: FastifyInstance,
  options: { url: string; validationServiceUrls: string[] },
): Promise<void> {
  const findAsset = openAssets();
  const hidden = { schema: { hide: true } as object };
  const pageHeaders = {
    'content-security-policy': policyFor([options.url, ...options.validationServiceUrls]),
    'permissions-policy': 'camera=(self), microphone=(), geolocation=()',
    'referrer-policy': 'no-referrer',
  };
  // Browsers fetch a module script of another origin with CORS.
  const assetHeaders = { 'access-control-allow-origin': '*', 'cross-origin-resource-policy': 'cross-origin' };

  app.get('/check-in', hidden, async ({ url }, reply) =>
    // The page's addresses are relative, so that it works under any prefix, but not after a further slash.
    /^[^?]*\/(\?|$)/.test(url) ? reply.redirect('../check-in') : send(reply, await findAsset('page.html'), pageHeaders),
  );

  app.get<{ Params: { file: string } }>('/check-in/:file', hidden, async ({ params: { file } }, reply) =>
    send(reply, file === 'page.html' ? undefined : await findAsset(file), assetHeaders),
  );
}

/** The page can run no script but its own, and talk to nobody but the decorator and its validation services. */
function policyFor(urls: string[]): string {
  const origins = new Set(urls.map((url) => new URL(url).origin));
  return [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "img-src 'self'",
    `connect-src 'self' ${[...origins].join(' ')}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

function send(reply: FastifyReply, asset: Asset | undefined, headers: Record<string, string>): FastifyReply {
  if (!asset) {
    reply.callNotFound();
    return reply;
  }
  const asked = reply.request.headers;
  reply.headers({
    ...headers,
    'cache-control': asset.cacheControl,
    etag: asset.etag,
    vary: 'accept-encoding',
    'x-content-type-options': 'nosniff',
  });
  if (asked['if-none-match']?.includes(asset.etag)) return reply.code(304).send();
  reply.type(asset.type);
  const takesGzip = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/.test(String(asked['accept-encoding']));
  return takesGzip ? reply.header('content-encoding', 'gzip').send(asset.gzipped) : reply.send(asset.plain);
}
