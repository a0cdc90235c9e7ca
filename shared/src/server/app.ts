import { randomUUID } from 'node:crypto';
import { createServer as createHttpServer, type RequestListener, type Server, STATUS_CODES } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import type { Socket } from 'node:net';
import Fastify, { type FastifyInstance } from 'fastify';
import { MAX_SUBJECT_LENGTH } from '../protocol/messages.js';
import { Problem } from '../protocol/problem.js';
import { answerError, COMPILERS, PROBLEM_JSON, problemText, useApiConventions } from './api.js';
import { isListedProxy } from './client-address.js';
import type { ServerConfig } from './config.js';
import type { Dependencies } from './dependencies.js';
import { type ApiDescription, describeRoutes } from './openapi.js';
import { EventLoopBudget } from './overload.js';
import { logRequests } from './request-log.js';

const SLOW_CLIENT_MS = 10_000;
/** Longer than load balancers keep an idle connection, so that they are the ones to close it. */
const KEEP_ALIVE_MS = 72_000;

/** What makes an app the decorator or the validation service. */
export interface ServerDefinition extends ApiDescription {
  /** How the path of a check-in's last request begins. Under overload, such requests are refused last. */
  lastStep: string;
  routes(scope: FastifyInstance): Promise<void>;
  whyNotReady?(): string | undefined;
  /** Ends its work in the background. */
  close(): Promise<void>;
}

interface App {
  http: FastifyInstance;
  /** From now on `/health/ready` says 503. */
  markUnready(): void;
}

export async function buildApp(
  definition: ServerDefinition,
  config: ServerConfig,
  dependencies: Dependencies,
): Promise<App> {
  const http = createFastify(config, dependencies);
  let stopping = false;

  useApiConventions(http);
  describeRoutes(http, definition, config.url);
  http.get('/health/live', { schema: { summary: 'The process is running' } }, async () => ({ status: 'live' }));
  http.get('/health/ready', { schema: { summary: 'It can do its job; else 503 with the cause' } }, async () => {
    const cause = stopping ? 'The server is stopping.' : definition.whyNotReady?.();
    if (cause) throw new Problem('not-ready', cause);
    await dependencies.store.requireWritable().catch((error: Problem) => {
      dependencies.log.warn({ cause: error.cause }, 'the store is unavailable');
      throw error;
    });
    return { status: 'ready' };
  });

  await http.register(async (scope) => {
    const budget = new EventLoopBudget();
    logRequests(scope, dependencies.log, config.metrics ? dependencies.metrics : undefined);
    scope.addHook('preParsing', (request, reply, _payload, done) =>
      done(budget.refusal(reply.raw, request.url.startsWith(definition.lastStep)) ?? null),
    );
    scope.setNotFoundHandler(() => {
      throw new Problem('not-found', 'There is no such route.');
    });
    await definition.routes(scope);
  });

  const markUnready = (): void => {
    stopping = true;
  };
  return { http, markUnready };
}

function createFastify({ url, trustProxy }: ServerConfig, { tls }: Dependencies): FastifyInstance {
  const prefix = new URL(url).pathname.replace(/\/$/, '');
  const firstSegments = new Set(['']);
  const firstSegmentOf = (path: string): string => path.split(/[/?]/)[1] ?? '';

  /** A proxy may or may not strip the prefix. It is removed only if a route follows, as it may equal a route's name. */
  function withoutPrefix({ url: path = '/' }: { url?: string }): string {
    const rest = path.slice(prefix.length).replace(/^(?=\?|$)/, '/');
    return path.startsWith(prefix) && rest.startsWith('/') && firstSegments.has(firstSegmentOf(rest)) ? rest : path;
  }

  const http = Fastify({
    serverFactory: (handler) => createServer(handler, tls),
    rewriteUrl: prefix ? withoutPrefix : undefined,
    // One character of a subject may take nine when percent-encoded.
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 9 * MAX_SUBJECT_LENGTH },
    trustProxy: trustProxy.length ? isListedProxy(trustProxy) : false,
    genReqId: () => randomUUID(),
    schemaController: COMPILERS,
    return503OnClosing: false,
    frameworkErrors: answerError,
    clientErrorHandler: answerBrokenRequest,
  });
  http.addHook('onRoute', (route) => void firstSegments.add(firstSegmentOf(route.url)));
  return http;
}

function createServer(handler: RequestListener, { server }: Dependencies['tls']): Server {
  const limits = {
    headersTimeout: SLOW_CLIENT_MS,
    requestTimeout: SLOW_CLIENT_MS,
    connectionsCheckingInterval: 1000,
    keepAliveTimeout: KEEP_ALIVE_MS,
  };
  return server
    ? createHttpsServer({ ...server, ...limits, handshakeTimeout: SLOW_CLIENT_MS }, handler)
    : createHttpServer(limits, handler);
}

/** Answers bytes that are not valid HTTP, or that came too slowly to become a request. */
function answerBrokenRequest({ code }: { code: string }, socket: Socket): void {
  const problem =
    code === 'ERR_HTTP_REQUEST_TIMEOUT'
      ? new Problem('request-timeout', `The request did not arrive within ${SLOW_CLIENT_MS / 1000} s.`)
      : new Problem('malformed-request', `The request is not valid HTTP (${code}).`);
  const body = problemText(problem);
  const head = `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status]}\r\nconnection: close\r\ncontent-type: ${PROBLEM_JSON}`;
  if (socket.writable) socket.write(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
  socket.destroy();
}
