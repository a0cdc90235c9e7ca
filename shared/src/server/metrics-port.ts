import { once } from 'node:events';
import { createServer } from 'node:http';
import { Registry } from 'prom-client';
import type { ServerConfig } from './config.js';
import { cannotListen } from './serve.js';

/** On a port of their own, so that what is public need not include them. */
export async function serveMetrics(address: ServerConfig['listen'], collect: () => Promise<string>): Promise<void> {
  const server = createServer((request, response) => {
    if (request.url?.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
    collect().then(
      (text) => response.writeHead(200, { 'content-type': Registry.PROMETHEUS_CONTENT_TYPE }).end(text),
      () => response.writeHead(503).end(),
    );
  });
  await once(server.listen(address), 'listening').catch(cannotListen('metrics', address));
}
