import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { InputError } from '../errors.js';
import type { Clock } from '../protocol/time.js';
import { buildApp, type Role } from './app.js';
import type { ServerConfig } from './config.js';
import { closeParts, openParts, type Parts } from './parts.js';

export type OpenRole<Config> = (config: Config, parts: Parts) => Promise<Role>;

export interface Server {
  metrics: Registry;
  turnUnready(): void;
  /** Takes no more connections, finishes the requests and deliveries under way, and lets go of everything. */
  close(): Promise<void>;
}

export async function serve<Config extends ServerConfig>(
  config: Config,
  open: OpenRole<Config>,
  log: Logger,
  clock?: Clock,
): Promise<Server> {
  const parts = await openParts(config, log, clock);
  const closers = [() => closeParts(parts)];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    const role = await open(config, parts);
    closers.push(role.close);
    const { http, turnUnready } = await buildApp(role, config, parts);
    closers.push(() => closeHttp(http));
    await http.ready();
    await http.listen({ ...config.listen, backlog: 4096 }).catch(cannotListen('listen', config.listen));
    log.info({ url: config.url, ...config.listen }, 'listening');
    return { metrics: parts.metrics, turnUnready, close };
  } catch (error) {
    await close();
    throw error;
  }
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
