import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { InputError } from '../errors.js';
import type { Clock } from '../protocol/time.js';
import { buildApp, type ServerDefinition } from './app.js';
import type { ServerConfig } from './config.js';
import { closeDependencies, type Dependencies, openDependencies } from './dependencies.js';

export type OpenServer<Config> = (config: Config, dependencies: Dependencies) => Promise<ServerDefinition>;

export interface Server {
  metrics: Registry;
  markUnready(): void;
  /** Takes no more connections, finishes the requests and deliveries under way, and closes the store. */
  close(): Promise<void>;
}

export async function serve<Config extends ServerConfig>(
  config: Config,
  open: OpenServer<Config>,
  log: Logger,
  clock?: Clock,
): Promise<Server> {
  const dependencies = await openDependencies(config, log, clock);
  const closers = [() => closeDependencies(dependencies)];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    const definition = await open(config, dependencies);
    closers.push(definition.close);
    const { http, markUnready } = await buildApp(definition, config, dependencies);
    closers.push(() => closeHttp(http));
    await http.ready();
    await http.listen({ ...config.listen, backlog: 4096 }).catch(cannotListen('listen', config.listen));
    log.info({ url: config.url, ...config.listen }, 'listening');
    return { metrics: dependencies.metrics, markUnready, close };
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
  const closingIdle = setInterval(() => http.server.closeIdleConnections(), 50);
  // Node stops timing slow clients once it closes.
  const deadline = setTimeout(() => http.server.closeAllConnections(), 10_000);
  await http.close();
  clearInterval(closingIdle);
  clearTimeout(deadline);
}
