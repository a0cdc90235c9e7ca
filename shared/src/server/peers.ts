import type { SecureContext } from 'node:tls';
import { Agent, type Dispatcher } from 'undici';
import { Problem } from '../protocol/problem.js';

/** Leaves time to tell our own caller 503 within 5 s. */
export const PEER_TIMEOUT_MS = 3000;
const MAX_ANSWER_BYTES = 256 * 1024;

interface Call {
  method: 'GET' | 'PUT' | 'DELETE';
  url: string;
  bearer?: string;
  accept?: string;
  /** An object goes as JSON, text as a bare JWT. */
  body?: object | string;
}

export interface Answer {
  status: number;
  text: string;
}

export const isSuccess = ({ status }: Answer): boolean => status >= 200 && status < 300;

/** The other server or a booking system did not do its part. Only the origin is logged: paths hold subjects. */
export const peerProblem = (peer: string, url: string, cause: string): Problem =>
  new Problem('peer-unavailable', `${peer} is unavailable.`, `${new URL(url).origin}: ${cause}`);

/** Calls other servers: with a deadline, a size limit and no redirects. */
export class Peers {
  readonly #agent: Agent;

  constructor(secureContext: SecureContext) {
    this.#agent = new Agent({ connect: { secureContext, timeout: PEER_TIMEOUT_MS } });
  }

  /** `peer` names the other side in errors. Uses `dispatch`, as streams and abort signals double a small call's cost. */
  call(peer: string, call: Call): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let [status, size, failed] = [0, 0, false];
      let request: Dispatcher.DispatchController | undefined;

      const fail = (cause: string): void => {
        if (failed) return;
        failed = true;
        clearTimeout(deadline);
        const problem = peerProblem(peer, call.url, cause);
        request?.abort(problem);
        reject(problem);
      };
      const deadline = setTimeout(fail, PEER_TIMEOUT_MS, `no answer within ${PEER_TIMEOUT_MS} ms`);

      this.#agent.dispatch(toRequest(call), {
        onRequestStart(controller) {
          request = controller;
          if (failed) controller.abort(new Error('too late'));
        },
        onResponseStart(_, statusCode) {
          status = statusCode;
        },
        onResponseData(_, chunk) {
          size += chunk.length;
          if (size > MAX_ANSWER_BYTES) fail(`the answer is longer than ${MAX_ANSWER_BYTES} bytes`);
          else chunks.push(chunk);
        },
        onResponseEnd() {
          clearTimeout(deadline);
          resolve({ status, text: Buffer.concat(chunks).toString() });
        },
        onResponseError: (_, error: NodeJS.ErrnoException) => fail(error.code ?? error.name),
      });
    });
  }

  close(): Promise<void> {
    return this.#agent.destroy();
  }
}

function toRequest({ method, url, bearer, accept = '*/*', body }: Call): Dispatcher.DispatchOptions {
  const { origin, pathname, search } = new URL(url);
  const headers: Record<string, string> = { accept, 'x-version': '1.0' };
  if (bearer) headers.authorization = `Bearer ${bearer}`;
  if (body) headers['content-type'] = typeof body === 'string' ? 'application/jwt' : 'application/json';
  return {
    origin,
    path: pathname + search,
    method,
    headers,
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  };
}
