// One call to the decorator, with its retries and errors.
import type { ProblemBody } from '#shared/protocol/problem';

const TRIES = 4;
const TIMEOUT_MS = 10_000;
const FIRST_PAUSE_MS = 250;
/** A caller is better served by the error than by a longer wait. */
const MAX_PAUSE_MS = 5000;

export interface ClientOptions {
  /** The decorator's address, with its prefix if it has one. */
  url: string;
  apiKey: string;
  /** Used instead of the global `fetch`, for example to trust your own CA. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/**
 * A call has failed. `code` and `detail` are those of the decorator's answer. The client has two codes of its own:
 * `unreachable`, with the status 0, and `unexpected-answer`, for an answer that is not the decorator's.
 */
export class ApiError extends Error {
  override name = 'ApiError';

  constructor(
    readonly status: number,
    readonly code: string,
    readonly detail: string,
    options?: { cause: unknown },
  ) {
    super(`${code}: ${detail}`, options);
  }
}

type Call = <T>(method: string, path: string[], body?: object, headers?: Record<string, string>) => Promise<T>;

export function openRequests({ url, apiKey, fetch: send = fetch }: ClientOptions): Call {
  if (!/^https?:\/\/./i.test(url)) throw new TypeError("url: expected the decorator's http or https URL");
  // A key that is read from a file ends in a line break. The error of `fetch` for any other would quote the key.
  const key = typeof apiKey === 'string' ? apiKey.trim() : '';
  if (!/^[!-~]+$/.test(key)) throw new TypeError("apiKey: expected one of the decorator's apiKeys");
  const base = url.trim().replace(/\/+$/, '');

  return async (method, path, body, headers) => {
    // A URL would drop such a segment, and the call would go to another route.
    if (path.some((segment) => !segment || /^\.\.?$/.test(segment))) throw new TypeError('an id is missing');
    const target = [base, ...path.map(encodeURIComponent)].join('/');
    const init: RequestInit = {
      method,
      headers: { authorization: `Bearer ${key}`, ...(body && { 'content-type': 'application/json' }), ...headers },
      body: body && JSON.stringify(body),
      redirect: 'manual',
    };
    for (let tries = 1; ; tries++) {
      let pause = FIRST_PAUSE_MS * 2 ** (tries - 1);
      try {
        const response = await send(target, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) });
        pause = Math.max(pause, Number(response.headers.get('retry-after')) * 1000 || 0);
        return readAnswer(response.status, await response.text());
      } catch (cause) {
        const error =
          cause instanceof ApiError ? cause : new ApiError(0, 'unreachable', `${base} does not answer.`, { cause });
        if (![0, 429, 502, 503, 504].includes(error.status) || tries === TRIES || pause > MAX_PAUSE_MS) throw error;
      }
      // The pauses vary, so that callers who were turned away together do not come back together.
      await new Promise((resolve) => setTimeout(resolve, pause * (1 + Math.random() / 4)));
    }
  };
}

function readAnswer<T>(status: number, text: string): T {
  if (status === 204) return undefined as T;
  let body: Partial<ProblemBody> | undefined;
  try {
    body = JSON.parse(text);
  } catch {
    // A proxy's error page, which is reported below.
  }
  if (body && (status === 200 || status === 201)) return body as T;
  if (body?.code && body.detail) throw new ApiError(status, body.code, body.detail);
  throw new ApiError(status, 'unexpected-answer', `The answer (${status}) is not the decorator's. Check the url.`);
}
