import type { TLSSocket } from 'node:tls';
import type { FastifyRequest } from 'fastify';
import { Problem } from '../protocol/problem.js';
import type { ServerConfig } from './config.js';

export const bearerOf = (request: FastifyRequest): string | undefined =>
  /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];

export interface Guard<Caller> {
  /** A route's `preParsing` hook: a caller without a valid token is refused before the body is read. */
  admit(request: FastifyRequest): Promise<void>;
  callerOf(request: FastifyRequest): Caller;
}

export function guard<Caller>(authenticate: (request: FastifyRequest) => Caller | Promise<Caller>): Guard<Caller> {
  // The caller is kept on the request, because a WeakMap of short-lived keys slows every garbage collection.
  const CALLER = Symbol('caller');
  type Admitted = FastifyRequest & { [CALLER]?: Caller };
  return {
    async admit(request: Admitted) {
      request[CALLER] = await authenticate(request);
    },
    callerOf({ [CALLER]: caller }: Admitted) {
      if (caller === undefined) throw new Error('the route lacks its guard');
      return caller;
    },
  };
}

/** Mutual TLS, for the routes that only the other server calls. */
export function requireClientCertificate(request: FastifyRequest, { tls }: ServerConfig): void {
  const socket = request.raw.socket as Partial<TLSSocket>;
  // `authorized` alone is also true of a resumed TLS 1.3 session in which no certificate was ever shown.
  if (tls.clientCa && !(socket.authorized && socket.getPeerX509Certificate?.())) {
    throw new Problem('client-certificate-required', 'This route needs a client certificate from a trusted CA.');
  }
}
