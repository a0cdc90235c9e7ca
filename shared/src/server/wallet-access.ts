import { createHash } from 'node:crypto';
import cors from '@fastify/cors';
import rateLimit, { type FastifyRateLimitStore } from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import { Problem } from '../protocol/problem.js';
import type { Store } from '../store/store.js';

const MINUTE_MS = 60_000;

/** Opens a scope's routes to browsers on any origin, and limits how often one address may call them. */
export async function admitWallets(scope: FastifyInstance, perMinute: number, store: Store): Promise<void> {
  // Any origin is safe: callers prove themselves by bearer tokens, never by cookies.
  await scope.register(cors, {
    methods: ['GET', 'POST'],
    allowedHeaders: ['authorization', 'content-type', 'x-version'],
    exposedHeaders: ['x-nonce', 'retry-after'],
    maxAge: 7200,
    strictPreflight: false,
  });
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
