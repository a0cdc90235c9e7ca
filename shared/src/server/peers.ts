import { X509Certificate } from 'node:crypto';
import { checkServerIdentity, type PeerCertificate, type SecureContext } from 'node:tls';
import type { Dispatcher } from 'undici';
import { Problem, ProblemBody } from '../protocol/problem.js';
import { openDispatcher } from './proxy.js';

/** Leaves time to tell our own caller 503 within 5 s. */
const PEER_TIMEOUT_MS = 3000;
const NO_ANSWER = `no answer within ${PEER_TIMEOUT_MS} ms`;
const MAX_ANSWER_BYTES = 256 * 1024;

interface Call {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  url: string;
  bearer?: string;
  accept?: string;
  headers?: Record<string, string>;
  /** An object goes as JSON, and text as a bare JWT unless `headers` give its type. */
  body?: object | string;
}

export interface Answer {
  status: number;
  text: string;
  /** The peer's clock, from the `Date` header. */
  date?: string;
}

export const isSuccess = ({ status }: Answer): boolean => status >= 200 && status < 300;

/** The other server or a booking system did not do its part. Only the origin is logged: paths hold subjects. */
export const peerProblem = (peer: string, url: string, cause: string): Problem =>
  new Problem('peer-unavailable', `${peer} is unavailable.`, `${new URL(url).origin}: ${cause}`);

/** A status that the caller cannot use. A 4xx is a refusal: waiting will not mend it, but an operator can. */
export function unexpectedAnswer(peer: string, url: string, { status, text }: Answer): Problem {
  const cause = `it answered ${status}${reasonIn(text)}`;
  if (status < 400 || status >= 500) return peerProblem(peer, url, cause);
  return new Problem('peer-refused', `${peer} refuses this server's request.`, `${new URL(url).origin}: ${cause}`);
}

/** Only a problem with one of our own codes is quoted: other software's answers may name the traveller. */
function reasonIn(text: string): string {
  try {
    const { code, detail } = JSON.parse(text) as ProblemBody;
    return ProblemBody.properties.code.enum.includes(code) ? ` (${code}: ${detail.slice(0, 200)})` : '';
  } catch {
    return '';
  }
}

/** Calls other servers: through the environment's proxy, with a deadline, a size limit and no redirects. */
export class Peers {
  readonly #agent: Dispatcher;

  constructor(private readonly secureContext: SecureContext) {
    this.#agent = openDispatcher({ secureContext, timeout: PEER_TIMEOUT_MS }, PEER_TIMEOUT_MS);
  }

  /** `peer` names the other side in errors. Uses `dispatch`, as streams and abort signals double a small call's cost. */
  call(peer: string, call: Call): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let [status, size, failed] = [0, 0, false];
      let date: string | undefined;
      let request: Dispatcher.DispatchController | undefined;

      const fail = (cause: string): void => {
        if (failed) return;
        failed = true;
        clearTimeout(deadline);
        const problem = peerProblem(peer, call.url, cause);
        request?.abort(problem);
        reject(problem);
      };
      const deadline = setTimeout(fail, PEER_TIMEOUT_MS, NO_ANSWER);

      this.#agent.dispatch(toRequest(call), {
        onRequestStart(controller) {
          request = controller;
          if (failed) controller.abort(new Error('too late'));
        },
        onResponseStart(_, statusCode, headers) {
          status = statusCode;
          date = headers.date?.toString();
        },
        onResponseData(_, chunk) {
          size += chunk.length;
          if (size > MAX_ANSWER_BYTES) fail(`the answer is longer than ${MAX_ANSWER_BYTES} bytes`);
          else chunks.push(chunk);
        },
        onResponseEnd() {
          clearTimeout(deadline);
          resolve({ status, text: Buffer.concat(chunks).toString(), date });
        },
        onResponseError: (_, error: NodeJS.ErrnoException) => fail(error.code ?? error.name),
      });
    });
  }

  /** The TLS certificate that `url` presents, if it passes the usual checks. */
  async certificateAt(url: string): Promise<X509Certificate> {
    let presented: Buffer | undefined;
    // Node calls this once a CA has vouched for the chain, in a proxy's tunnel too.
    function noteCertificate(host: string, certificate: PeerCertificate): Error | undefined {
      const error = checkServerIdentity(host, certificate);
      if (!error) presented = certificate.raw;
      return error;
    }
    // A connection that is already open would make no handshake.
    const connect = { secureContext: this.secureContext, checkServerIdentity: noteCertificate };
    const dispatcher = openDispatcher(connect, PEER_TIMEOUT_MS);
    const deadline = setTimeout(() => dispatcher.destroy(new Error(NO_ANSWER)), PEER_TIMEOUT_MS);
    const cause = await dispatcher.request({ origin: new URL(url).origin, path: '/', method: 'HEAD' }).then(
      () => 'it does not use TLS',
      (error: NodeJS.ErrnoException) => error.code ?? error.message,
    );
    clearTimeout(deadline);
    await dispatcher.destroy();
    if (!presented) throw new Error(`${url}: ${cause}`);
    return new X509Certificate(presented);
  }

  close(): Promise<void> {
    return this.#agent.destroy();
  }
}

function toRequest({ method, url, bearer, accept = '*/*', headers: more, body }: Call): Dispatcher.DispatchOptions {
  const { origin, pathname, search } = new URL(url);
  const headers: Record<string, string> = { accept, 'x-version': '1.0', ...more };
  if (bearer) headers.authorization = `Bearer ${bearer}`;
  if (body) headers['content-type'] ??= typeof body === 'string' ? 'application/jwt' : 'application/json';
  return {
    origin,
    path: pathname + search,
    method,
    headers,
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  };
}
