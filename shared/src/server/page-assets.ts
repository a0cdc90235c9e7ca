// Serves a page that scripts/bundle.js has built. To the server its files are only bytes.

import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { oncePer } from '../once-per.js';
import { takesGzip } from './caching.js';

interface Asset {
  type: string;
  cacheControl: string;
  etag: string;
  plain: Buffer;
  gzipped: Buffer;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
};

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

const compress = promisify(gzip);

interface Page {
  /** The page is served at `/{name}`, and its files below that. */
  name: string;
  folder: URL;
  /** Where its WebAssembly is, if that is shared with another page. */
  wasmFolder?: URL;
  /** What its Content-Security-Policy allows besides its own scripts, styles and pictures. */
  directives: string[];
  /** Sent with each of its files. */
  fileHeaders?: Record<string, string>;
}

export function servePage(
  app: FastifyInstance,
  { name, folder, wasmFolder = folder, directives, fileHeaders }: Page,
): void {
  const findAsset = openAssets(folder, wasmFolder);
  const hidden = { schema: { hide: true } as object };
  const pageHeaders = {
    'content-security-policy': [...POLICY, ...directives].join('; '),
    'permissions-policy': 'camera=(self), microphone=(), geolocation=()',
    'referrer-policy': 'no-referrer',
  };
  // Browsers fetch a module script of another origin with CORS.
  const assetHeaders = {
    'access-control-allow-origin': '*',
    'cross-origin-resource-policy': 'cross-origin',
    ...fileHeaders,
  };

  app.get(`/${name}`, hidden, async ({ url }, reply) =>
    // The page's addresses are relative, so that it works under any prefix, but not after a further slash.
    /^[^?]*\/(\?|$)/.test(url) ? reply.redirect(`../${name}`) : send(reply, await findAsset('page.html'), pageHeaders),
  );

  app.get<{ Params: { file: string } }>(`/${name}/:file`, hidden, async ({ params: { file } }, reply) =>
    send(reply, file === 'page.html' ? undefined : await findAsset(file), assetHeaders),
  );
}

/** Finds the built files by name. Each is read and compressed once, when a browser first asks for it. */
function openAssets(folder: URL, wasmFolder: URL): (name: string) => Promise<Asset | undefined> {
  const loaded = new Map<string, Promise<Asset>>();
  const folderOf = (name: string): URL => (name.endsWith('.wasm') ? wasmFolder : folder);
  const namesIn = oncePer((listed: URL) => readdirSync(listed).filter((file) => extname(file) in TYPES));

  return async (name) => {
    if (!namesIn(folderOf(name)).includes(name)) return undefined;
    const asset = loaded.get(name) ?? load(folderOf(name), name);
    loaded.set(name, asset);
    return asset.catch((error: unknown) => {
      loaded.delete(name);
      throw error;
    });
  };
}

async function load(folder: URL, name: string): Promise<Asset> {
  const plain = await readFile(new URL(name, folder));
  return {
    type: TYPES[extname(name)] as string,
    // A chunk's name holds the hash of its content. The other names outlive a release, so browsers must ask again.
    cacheControl: name.startsWith('chunk-') ? 'public, max-age=31536000, immutable' : 'no-cache',
    etag: `W/"${createHash('sha256').update(plain).digest('base64url')}"`,
    plain,
    gzipped: await compress(plain),
  };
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
  return takesGzip(asked['accept-encoding'])
    ? reply.header('content-encoding', 'gzip').send(asset.gzipped)
    : reply.send(asset.plain);
}
