import type { FastifyInstance } from 'fastify';
import type { Store } from '../store/store.js';
import { limitRate } from './rate-limit.js';

/** Opens a scope's routes to browsers on any origin, and limits how often they may be called. */
export async function admitWallets(scope: FastifyInstance, perMinute: number, store: Store): Promise<void> {
  allowAnyOrigin(scope, { sent: 'authorization, content-type, x-version', read: 'x-nonce, retry-after' });
  if (perMinute) limitRate(scope, perMinute, store);
}

/**
 * Any origin is safe, because callers prove themselves by bearer tokens and never by cookies.
 * @fastify/cors is not used: an app can hold it only once, and the decorator also runs inside shops' own apps.
 */
export function allowAnyOrigin(scope: FastifyInstance, headers: { sent: string; read: string }): void {
  const onAnswer = { 'access-control-allow-origin': '*', 'access-control-expose-headers': headers.read };
  const onPreflight = {
    'access-control-allow-methods': 'GET, POST',
    'access-control-allow-headers': headers.sent,
    'access-control-max-age': '7200',
  };
  scope.addHook('onRequest', (_request, reply, done) => {
    reply.headers(onAnswer);
    done();
  });
  const paths = new Set<string>();
  scope.addHook('onRoute', (route) => {
    // A host app's @fastify/cors skips a route with this setting.
    route.config = { ...route.config, cors: false } as typeof route.config;
    if ((route.method !== 'GET' && route.method !== 'POST') || paths.has(route.routePath)) return;
    paths.add(route.routePath);
    const preflight = { schema: { hide: true } as object, config: { rateLimit: false as const } };
    scope.options(route.routePath, preflight, (_request, reply) => reply.code(204).headers(onPreflight).send());
  });
}
