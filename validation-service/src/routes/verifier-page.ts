import type { FastifyInstance } from 'fastify';
import { servePage } from '#shared/server/page-assets';

/** Serves the verifier for staff, and the script with which shops embed it. */
export async function verifierPage(app: FastifyInstance): Promise<void> {
  servePage(app, {
    name: 'verifier',
    folder: new URL('../../verifier-page/', import.meta.url),
    wasmFolder: new URL('../../page/', import.meta.url),
    directives: ["connect-src 'self'", "manifest-src 'self'"],
    // The page lies just outside its service worker's folder.
    fileHeaders: { 'service-worker-allowed': '../verifier' },
  });
}
