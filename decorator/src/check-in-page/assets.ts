import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

export interface Asset {
  type: string;
  cacheControl: string;
  etag: string;
  plain: Buffer;
  gzipped: Buffer;
}

/** Written by scripts/bundle.js. */
const FOLDER = new URL('../../page/', import.meta.url);

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
};

const compress = promisify(gzip);

/** Finds the built files by name. Each is read and compressed once, when a browser first asks for it. */
export function openAssets(): (name: string) => Promise<Asset | undefined> {
  const loaded = new Map<string, Promise<Asset>>();
  let names: string[] | undefined;

  return async (name) => {
    names ??= (await readdir(FOLDER)).filter((file) => extname(file) in TYPES);
    if (!names.includes(name)) return undefined;
    const asset = loaded.get(name) ?? load(name);
    loaded.set(name, asset);
    return asset.catch((error: unknown) => {
      loaded.delete(name);
      throw error;
    });
  };
}

async function load(name: string): Promise<Asset> {
  const plain = await readFile(new URL(name, FOLDER));
  return {
    type: TYPES[extname(name)] as string,
    // A chunk's name holds the hash of its content. The other names outlive a release, so browsers must ask again.
    cacheControl: name.startsWith('chunk-') ? 'public, max-age=31536000, immutable' : 'no-cache',
    etag: `W/"${createHash('sha256').update(plain).digest('base64url')}"`,
    plain,
    gzipped: await compress(plain),
  };
}
