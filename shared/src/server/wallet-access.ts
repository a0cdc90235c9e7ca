import type { FastifyInstance } from 'fastify';
import type { Store } from '../store/store.js';
import { limitRate } from './rate-limit.js';

const CORS = { 'access-control-allow-origin': '*', 'access-control-expose-headers': 'x-nonce, retry-after' };
const PREFLIGHT = {
  'access-control-allow-methods': 'GET, POST',
  'access-control-allow-headers': 'authorization, content-type, x-version',
  'access-control-max-age': '7200',
};

/** Opens a scope's routes to browsers on any origin, and limits how often they may be called. */
export async function admitWallets(scope: FastifyInstance, perMinute: number, store: Store): Promise<void> {
  allowAnyOrigin(scope);
  if (perMinute) limitRate(scope, perMinute, store);
}

/**
 * Any origin is safe, because callers prove themselves by bearer tokens and never by cookies.
 * @fastify/cors is not used: an app can hold it only once, and the decorator also runs inside shops' own apps.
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
