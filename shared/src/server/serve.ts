import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { InputError } from '../errors.js';
import type { App } from './app.js';
import type { ServerConfig } from './config.js';
import { closeParts, openParts, type Parts } from './parts.js';

export interface Server {
  metrics: Registry;
  turnUnready(): void;
  /** Takes no more connections, finishes the requests and deliveries under way, and lets go of everything. */
  close(): Promise<void>;
}

export async function serve(config: ServerConfig, log: Logger, build: (parts: Parts) => Promise<App>): Promise<Server> {
  const parts = await openParts(config, log);
  let app: App | undefined;
  const close = async (): Promise<void> => {
    if (app) await closeHttp(app.http);
    await closeParts(parts);
  };
  try {
    app = await build(parts);
    await app.http.ready();
    await app.http.listen({ ...config.listen, backlog: 4096 }).catch(cannotListen('listen', config.listen));
  } catch (error) {
    await close();
    throw error;
  }
  log.info({ url: config.url, ...config.listen }, 'listening');
  return { metrics: parts.metrics, turnUnready: app.turnUnready, close };
}

export const cannotListen =
  (key: string, { host, port }: ServerConfig['listen']) =>
  ({ code }: NodeJS.ErrnoException): never => {
    throw new InputError(`${key}: cannot listen on ${host}:${port} (${code})`);
  };

async function closeHttp(http: FastifyInstance): Promise<void> {
  // A connection that is busy now would otherwise be kept alive after its answer.
  const reaper = setInterval(() => http.server.closeIdleConnections(), 50);
  // Node stops timing slow clients once it closes.
  const deadline = setTimeout(() => http.server.closeAllConnections(), 10_000);
  await http.close();
  clearInterval(reaper);
  clearTimeout(deadline);
}
