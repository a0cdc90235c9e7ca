import type { FastifyInstance } from 'fastify';
import { servePage } from '#shared/server/page-assets';

/** Serves the page behind `checkInUrl`, and the script with which shops embed it. */
export async function checkInPage(
  app: FastifyInstance,
  options: { url: string; validationServiceUrls: string[] },
): Promise<void> {
  // The page can talk to nobody but the decorator and its validation services.
  const origins = new Set([options.url, ...options.validationServiceUrls].map((url) => new URL(url).origin));
  const directives = [`connect-src 'self' ${[...origins].join(' ')}`];
  servePage(app, { name: 'check-in', folder: new URL('../../page/', import.meta.url), directives });
}
