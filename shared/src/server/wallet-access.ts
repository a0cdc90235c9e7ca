import { createHash } from 'node:crypto';
import rateLimit, { type FastifyRateLimitStore } from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import { Problem } from '../protocol/problem.js';
import type { Store } from '../store/store.js';

const MINUTE_MS = 60_000;

const CORS = { 'access-control-allow-origin': '*', 'access-control-expose-headers': 'x-nonce, retry-after' };
const PREFLIGHT = {
  'access-control-allow-methods': 'GET, POST',
  'access-control-allow-headers': 'authorization, content-type, x-version',
  'access-control-max-age': '7200',
};

/** Opens a scope's routes to browsers on any origin, and limits how often one address may call them. */
export async function admitWallets(scope: FastifyInstance, perMinute: number, store: Store): Promise<void> {
  allowAnyOrigin(scope);
  if (!perMinute) return;
  await scope.register(rateLimit, {
    max: perMinute,
    timeWindow: MINUTE_MS,
    store: countingIn(store),
    // Without the store no check-in gets anywhere, but identity documents can still be served.
    skipOnError: true,
    errorResponseBuilder: () =>
      new Problem('rate-limited', `More than ${perMinute} requests a minute from this address.`),
  });
}

/**
 * Safe, because callers prove themselves by bearer tokens and never by cookies.
 * Not by @fastify/cors: an app can hold it only once, and the decorator also runs inside shops' own apps.
 */
function allowAnyOrigin(scope: FastifyInstance): void {
  scope.addHook('onRequest', (_request, reply, done) => {
    reply.headers(CORS);
    done();
  });
  scope.addHook('onRoute', (route) => {
    // Tells such an app's @fastify/cors to keep out.
    route.config = { ...route.config, cors: false } as typeof route.config;
    if (route.method !== 'GET' && route.method !== 'POST') return;
    const preflight = { schema: { hide: true } as object, config: { rateLimit: false as const } };
    scope.options(route.routePath, preflight, (_request, reply) => reply.code(204).headers(PREFLIGHT).send());
  });
}

/** Counting in the server's own store gives all routes and instances one limit. */
function countingIn(store: Store): new () => FastifyRateLimitStore {
  return class {
    incr(address: string, done: Parameters<FastifyRateLimitStore['incr']>[1]): void {
      store
        .tally(createHash('sha256').update(address).digest('hex').slice(0, 24), MINUTE_MS)
        .then(({ count, remainingMs }) => done(null, { current: count, ttl: remainingMs }), done);
    }

    child(): this {
      return this;
    }
  };
}
