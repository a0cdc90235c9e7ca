import { parseOrUndefined } from '#shared/json';
import { WalletError, type WalletErrorCode } from './errors.js';
import { hasTexts } from './json.js';

/** `fetch`, plus the certificates (base64 DER) of which the server must show one, where the platform can tell. */
export type Transport = (url: URL, init: RequestInit, pins: string[] | undefined) => Promise<Response>;

export interface Call {
  /** The TLS certificates to accept. They are left out only while no identity document is known. */
  pins?: string[];
  token?: string;
  body?: object;
  accept?: string;
}

export type Client = (url: string, call?: Call) => Promise<{ text: string; headers: Headers }>;

const MAX_ANSWER_BYTES = 256 * 1024;

export const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/**
 * Plain HTTP is for trying things out on one machine. `namedBy` is where the address came from:
 * a provider on the internet may not point the wallet at the holder's own ports.
 */
export function secureUrl(text: string, namedBy: string = text): URL {
  let url: URL;
  try {
    url = new URL(text);
  } catch {
    throw new WalletError('INSECURE_URL', 'the check-in names an address that is no URL');
  }
  const isTrial = url.protocol === 'http:' && isLoopback(url) && isLoopback(new URL(namedBy));
  if (url.protocol !== 'https:' && !isTrial) {
    throw new WalletError('INSECURE_URL', `${url.protocol}//${url.host} is not HTTPS`);
  }
  if (url.username || url.password) throw new WalletError('INSECURE_URL', `the URL of ${url.host} holds a password`);
  return url;
}

export function createClient(transport: Transport, timeoutSeconds = 20): Client {
  return async (address, { pins, token, body, accept = 'application/json' } = {}) => {
    const url = secureUrl(address);
    const init: RequestInit = {
      method: body ? 'POST' : 'GET',
      headers: {
        accept,
        ...(token && { authorization: `Bearer ${token}`, 'x-version': '1.0.0' }),
        ...(body && { 'content-type': 'application/json' }),
      },
      body: body && JSON.stringify(body),
      redirect: 'manual',
      credentials: 'omit',
      cache: 'no-store',
      referrerPolicy: 'no-referrer',
      signal: AbortSignal.timeout(timeoutSeconds * 1000),
    };
    try {
      const response = await transport(url, init, pins);
      const text = await readText(response, url);
      if (!response.ok) throw refusal(response, text, url);
      return { text, headers: response.headers };
    } catch (cause) {
      if (cause instanceof WalletError) throw cause;
      const what = init.signal?.aborted ? `did not answer within ${timeoutSeconds} s` : 'cannot be reached';
      throw new WalletError('UNAVAILABLE', `${url.host} ${what}`, { cause });
    }
  };
}

async function readText({ body }: Response, url: URL): Promise<string> {
  if (!body) return '';
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let text = '';
  for (let size = 0; size <= MAX_ANSWER_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return text;
    size += value.length;
    text += decoder.decode(value, { stream: true });
  }
  await reader.cancel();
  throw new WalletError('BAD_ANSWER', `${url.host} sent more than ${MAX_ANSWER_BYTES / 1024} KiB`);
}

const REFUSALS: Record<number, [WalletErrorCode, string]> = {
  401: ['EXPIRED', 'says that the token has expired or is not valid'],
  409: ['CLOSED', 'says that the check-in is complete'],
  410: ['CLOSED', 'says that the check-in is complete, cancelled or over'],
  429: ['TOO_MANY_ATTEMPTS', 'allows no further attempt'],
};

function refusal({ status, headers }: Response, text: string, { host }: URL): WalletError {
  // Browsers show a redirect as status 0.
  if (status < 400) return new WalletError('BAD_ANSWER', `${host} answered with a redirect, which is not followed`);
  const isTemporary = status >= 500 || (status === 429 && headers.has('retry-after'));
  const [code, what]: [WalletErrorCode, string] = isTemporary
    ? ['UNAVAILABLE', 'is not available now']
    : (REFUSALS[status] ?? ['REFUSED', 'refused the request']);
  const problem = parseOrUndefined(text);
  const detail = hasTexts(problem, 'detail') ? `: ${problem.detail.slice(0, 300)}` : '';
  return new WalletError(code, `${host} ${what} (${status}${detail})`);
}
