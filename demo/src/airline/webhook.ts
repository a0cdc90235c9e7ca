// Where the decorator tells the airline of verdicts.
import { readWebhook, WebhookError } from 'dcc-validation/client';
import type { FastifyInstance } from 'fastify';
import type { Orders } from './orders.js';

export const WEBHOOK_PATH = '/dcc-events';
/** An event holds a signed confirmation for each check. */
const MAX_EVENT_BYTES = 262_144;

export function webhookRoute(site: FastifyInstance, orders: Orders, secret: string): void {
  site.register(async (scope) => {
    // The signature covers the bytes as they were sent, so the body must not be parsed first.
    scope.addContentTypeParser('application/json', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

    scope.post<{ Body?: Buffer }>(WEBHOOK_PATH, { bodyLimit: MAX_EVENT_BYTES }, async ({ body, headers }, reply) => {
      try {
        orders.receive(await readWebhook(body ?? '', headers, secret));
        return reply.code(204).send();
      } catch (error) {
        if (!(error instanceof WebhookError)) throw error;
        return reply.code(400).send(error.message);
      }
    });
  });
}
