import { unescape as percentDecode } from 'node:querystring';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { type Dispatcher, request as send } from 'undici';
import { InputError, messageOf } from '#shared/errors';
import { openDispatcher } from '#shared/server/proxy';
import { isItemFault, OutageError } from './failures.js';
import { publicUrl } from './source.js';

export interface RequestOptions {
  method?: 'GET' | 'POST';
  headers?: Record<string, string>;
  body?: string;
  /** The statuses besides 200 that the caller handles. Any other fails the request. */
  allow?: number[];
  /** The most that the body may hold once inflated. */
  maxBytes?: number;
  /** Takes the body of a 200 as it arrives, for one too large to hold. The answer's `body` is then empty. */
  consume?(chunks: AsyncIterable<Buffer>): Promise<void>;
}

export interface Answer {
  status: number;
  header(name: string): string | undefined;
  body: Buffer;
}

/** Gives a complete answer, or throws an InputError or OutageError that names the cause and the URL, less its credentials. */
export type HttpRequest = (url: string | URL, options?: RequestOptions) => Promise<Answer>;

export interface HttpOptions {
  /** PEM: the authorities to trust in place of Node's, and a client certificate with its key. */
  tls?: { ca?: string; cert?: string; key?: string };
  /** How long an upstream may be silent. */
  timeoutMs?: number;
}

const MAX_BYTES = 32 * 2 ** 20;
const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const NO_SUCH_ITEM = [400, 404];
const MIN_BYTES_PER_MS = 10;

/** Connections to one source's upstream, through the proxy that HTTPS_PROXY, HTTP_PROXY and NO_PROXY give. */
export function openHttp({ tls, timeoutMs = 30_000 }: HttpOptions = {}): {
  request: HttpRequest;
  close(): Promise<void>;
} {
  const dispatcher = openDispatcher({ ...tls }, timeoutMs);

  async function follow(first: URL, { method, headers, body }: RequestOptions): Promise<Dispatcher.ResponseData> {
    let url = first;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const credentials = url.origin === first.origin ? basicAuthorization(first) : {};
      const response = await send(url, {
        dispatcher,
        headersTimeout: timeoutMs,
        bodyTimeout: timeoutMs,
        method,
        body,
        headers: { 'user-agent': 'dcc-validation', 'accept-encoding': 'gzip', ...credentials, ...headers },
      });
      const location = headerOf(response, 'location');
      if (!REDIRECTS.includes(response.statusCode) || !location) return response;
      await discardBody(response, timeoutMs);
      const next = new URL(location, url);
      if (next.protocol !== 'https:' && next.protocol !== url.protocol) throw new Error('redirects away from HTTPS');
      if (tls?.cert && next.origin !== first.origin) throw new Error('redirects to another server');
      url = next;
    }
    throw new Error('redirects too often');
  }

  return {
    async request(url, options = {}) {
      try {
        return await readAnswer(await follow(new URL(url), options), options, timeoutMs);
      } catch (error) {
        throw new (isItemFault(error) ? InputError : OutageError)(`${publicUrl(url)}: ${causeOf(error)}`);
      }
    },
    close: () => dispatcher.destroy(),
  };
}

function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  return { authorization: `Basic ${Buffer.from(percentDecode(`${username}:${password}`)).toString('base64')}` };
}

const headerOf = ({ headers }: Dispatcher.ResponseData, name: string): string | undefined =>
  [headers[name.toLowerCase()]].flat()[0];

/** Reading it to its end keeps the connection for the next request. */
const discardBody = ({ body }: Dispatcher.ResponseData, timeoutMs: number): Promise<void> =>
  body.dump({ limit: 2 ** 17, signal: AbortSignal.timeout(timeoutMs) });

async function readAnswer(
  response: Dispatcher.ResponseData,
  options: RequestOptions,
  graceMs: number,
): Promise<Answer> {
  const { allow = [], maxBytes = MAX_BYTES, consume } = options;
  const status = response.statusCode;
  const parts: Buffer[] = [];
  if (status !== 200) {
    await discardBody(response, graceMs);
    if (!allow.includes(status)) {
      throw new (NO_SUCH_ITEM.includes(status) ? InputError : OutageError)(`answered with status ${status}`);
    }
  } else if (consume) {
    await consume(limitedBody(response, maxBytes, graceMs));
  } else {
    for await (const chunk of limitedBody(response, maxBytes, graceMs)) parts.push(chunk);
  }
  return { status, header: (name) => headerOf(response, name), body: Buffer.concat(parts) };
}

async function* limitedBody(response: Dispatcher.ResponseData, maxBytes: number, graceMs: number) {
  const gzipped = headerOf(response, 'content-encoding')?.toLowerCase() === 'gzip';
  const body: Readable = gzipped ? pipeline(response.body, createGunzip(), () => {}) : response.body;
  const announced = Number(headerOf(response, 'content-length') ?? 0);
  const started = performance.now();
  let bytes = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (Math.max(bytes, announced) > maxBytes) throw new InputError(`the answer is larger than ${maxBytes} bytes`);
    // An upstream that sends a byte now and then is never silent, and would hold a refresh for ever.
    if (performance.now() - started > 2 * graceMs + bytes / MIN_BYTES_PER_MS) throw new Error('the answer is too slow');
    yield chunk;
  }
}

const CAUSES: Record<string, string> = {
  UND_ERR_HEADERS_TIMEOUT: 'no answer in time',
  UND_ERR_BODY_TIMEOUT: 'the answer stalled',
  UND_ERR_SOCKET: 'the connection closed before the answer was complete',
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: 'the connection closed before the answer was complete',
  Z_BUF_ERROR: 'the compressed answer is cut short',
};

function causeOf(error: unknown): string {
  const { code = '', reason } = error as { code?: string; reason?: string };
  // OpenSSL's `reason` is the readable part of its message; a failure on every address of a host has only a code.
  return CAUSES[code] ?? reason ?? (messageOf(error) || code);
}
