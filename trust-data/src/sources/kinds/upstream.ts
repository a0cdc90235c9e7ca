import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import type { Static, TSchema } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { InputError } from '#shared/errors';
import { parseJson } from '#shared/parse-json';
import { decodeText } from '#shared/text';
import type { Copy } from '../copy.js';
import { naming } from '../failures.js';
import { type Answer, type HttpOptions, type HttpRequest, openHttp, type RequestOptions } from '../http.js';
import { publicUrl, type ResolvedSource, routeUrl } from '../source.js';
import type { Load, Progress } from './load.js';

export interface Upstream {
  request: HttpRequest;
  /** Asks for a route under the source's URL. An error of `read` is given that route's URL. */
  get<Result>(route: string, read: (answer: Answer) => Result, options?: RequestOptions): Promise<Result>;
}

export type RemoteLoad = (load: Load, upstream: Upstream) => Promise<Copy>;

/** Gives a load its connections, and closes them after it. */
export const connected =
  (run: RemoteLoad) =>
  async (load: Load): Promise<Copy> => {
    const { request, close } = openHttp({ tls: await readTlsFiles(load.source) });
    const get: Upstream['get'] = async (route, read, options) => {
      const url = routeUrl(load.source.location, route);
      const answer = await request(url, options);
      return naming(publicUrl(url), () => read(answer));
    };
    try {
      return await run(load, { request, get });
    } finally {
      await close();
    }
  };

async function readTlsFiles({ tlsFiles }: ResolvedSource): Promise<HttpOptions['tls']> {
  const read = (file?: string) => file && naming(file, async () => decodeText(await readFile(file)));
  const tls = { ca: await read(tlsFiles.ca), cert: await read(tlsFiles.cert), key: await read(tlsFiles.key) };
  if (tlsFiles.ca && !tls.ca?.includes('-----BEGIN ')) throw new InputError(`${tlsFiles.ca}: not a PEM file`);
  if (tls.cert) {
    await naming('clientCertificate and clientKey must be a matching, unencrypted PEM pair', () =>
      createSecureContext(tls),
    );
  }
  return tls;
}

/** Reads an answer as JSON of the given shape. */
export const jsonAs =
  <Schema extends TSchema>(schema: Schema) =>
  ({ body }: Answer): Static<Schema> => {
    const json = parseJson(body);
    if (Value.Check(schema, json)) return json;
    const error = Value.Errors(schema, json).First();
    throw new InputError(`malformed answer at "${error?.path}": ${error?.message.toLowerCase()}`);
  };

const REQUESTS_AT_ONCE = 8;

/** Downloads a few items at a time, and hands each to `take` in order and one at a time. */
export async function downloadEach<Item, Result>(
  items: Item[],
  progress: Progress,
  download: (item: Item) => Promise<Result>,
  take: (result: Result, item: Item) => unknown,
): Promise<void> {
  for (let start = 0; start < items.length; start += REQUESTS_AT_ONCE) {
    const some = items.slice(start, start + REQUESTS_AT_ONCE);
    const downloaded = await Promise.all(some.map(async (item) => ({ item, result: await download(item) })));
    for (const { item, result } of downloaded) await take(result, item);
    progress(start + some.length, items.length);
  }
}
