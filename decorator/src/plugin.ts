import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { useApiConventions } from '#shared/server/api';
import { closeDependencies, openDependencies } from '#shared/server/dependencies';
import { logRequests } from '#shared/server/request-log';
import { openDecorator } from './app.js';
import { loadDecoratorConfig } from './config.js';

/**
 * The decorator's routes inside a booking system's own Fastify app. The configuration's `url` is their public address,
 * prefix included. Listening, TLS, proxies, workers, health checks and metrics are left to the host.
 *
 * @example
 * import decorator from 'dcc-validation/decorator';
 * await app.register(decorator, { prefix: '/dcc', config: 'dcc/decorator/config.json' });
 */
export default async function decorator(host: FastifyInstance, options: { config: string }): Promise<void> {
  const config = await loadDecoratorConfig(options.config);
  if (!new URL(config.url).pathname.replace(/\/$/, '').endsWith(host.prefix.replace(/\/$/, ''))) {
    host.log.warn(`the decorator's url does not end in its prefix ${host.prefix}, so its links may lead nowhere`);
  }
  const dependencies = await openDependencies(config, host.log as Logger);
  host.addHook('onClose', () => closeDependencies(dependencies));
  const definition = await openDecorator(config, dependencies);
  host.addHook('onClose', () => definition.close());

  const routes = async (scope: FastifyInstance): Promise<void> => {
    useApiConventions(scope);
    logRequests(scope, dependencies.log);
    await definition.routes(scope);
  };
  // The host's own request log would hold URLs, and with them subjects and the secrets of callbacks.
  await host.register(routes, { logLevel: 'silent' });
}
