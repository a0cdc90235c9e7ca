import { hash } from 'node:crypto';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Problem } from '../protocol/problem.js';
import type { Store } from '../store/store.js';
import { clientAddressOf } from './client-address.js';
import { bearerOf, type Guard } from './guard.js';

const MINUTE_MS = 60_000;

/**
 * Limits how often a scope's routes are called. A request that its route's guard admits counts against its booking,
 * and any other against its address, so that travellers behind one address do not lock each other out.
 * Wallets fetch identity documents without a token, so each has a count of its own, which a check-in raises once.
 * The counts are in the store, which gives all instances one limit.
 */
export function limitRate(scope: FastifyInstance, perMinute: number, store: Store): void {
  async function count(client: string, reply: FastifyReply, whose: string): Promise<void> {
    // Without the store no check-in gets anywhere, but identity documents can still be served.
    const window = await store.increment(hash('sha256', client).slice(0, 24), MINUTE_MS).catch(() => undefined);
    if (!window) return;
    const seconds = Math.ceil(window.remainingMs / 1000);
    reply.headers({
      'x-ratelimit-limit': perMinute,
      'x-ratelimit-remaining': Math.max(0, perMinute - window.count),
      'x-ratelimit-reset': seconds,
    });
    if (window.count <= perMinute) return;
    reply.header('retry-after', seconds);
    throw new Problem('rate-limited', `More than ${perMinute} requests a minute ${whose}.`);
  }
  const countDocument = (request: FastifyRequest, reply: FastifyReply): Promise<void> =>
    count(`${clientAddressOf(request)} ${request.routeOptions.url}`, reply, 'from this address');

  const countAfter =
    (admit: Guard<unknown>['admit']) =>
    async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
      try {
        await admit(request);
      } catch (error) {
        await count(clientAddressOf(request), reply, 'from this address');
        throw error;
      }
      await count(bookingOf(request), reply, 'for this booking');
    };

  scope.addHook('onRoute', (route) => {
    if (route.method === 'OPTIONS') return;
    // On these routes the one `preParsing` hook is the guard.
    const admit = route.preParsing as Guard<unknown>['admit'] | undefined;
    route.preParsing = admit ? countAfter(admit) : countDocument;
  });
}

/**
 * The issuer and subject of the JWT that the guard has verified. Not the token itself, as a holder can get more.
 * A trip has only one token for its link, and that is no JWT.
 */
function bookingOf(request: FastifyRequest): string {
  const token = bearerOf(request) ?? '';
  if (token.startsWith('trip.')) return token;
  const [, payload = ''] = token.split('.');
  const { iss, sub } = JSON.parse(Buffer.from(payload, 'base64url').toString()) as Record<string, unknown>;
  return `${iss} ${sub}`;
}
