import Fastify, { type FastifyInstance, type RouteOptions } from 'fastify';
import { VERSION } from '../version.js';
import { COMPILERS } from './api.js';

export interface ApiDescription {
  title: string;
  /** Each kind of bearer token, with its description. */
  bearers: Record<string, string>;
}

/** Serves `/openapi.json` for the routes that are added after this call. */
export function describeRoutes(http: FastifyInstance, description: ApiDescription, url: string): void {
  const routes: RouteOptions[] = [];
  let document: Promise<object> | undefined;
  http.get('/openapi.json', () => {
    document ??= toDocument(routes, description, url);
    return document;
  });
  http.addHook('onRoute', (route) => void routes.push(route));
}

/** Most servers are never asked for the document, so its library is loaded late and gets a copy of the routes. */
async function toDocument(routes: RouteOptions[], { title, bearers }: ApiDescription, url: string): Promise<object> {
  const securitySchemes = Object.fromEntries(
    Object.entries(bearers).map(([name, description]) => [
      name,
      { type: 'http' as const, scheme: 'bearer', description },
    ]),
  );
  const copy = Fastify({ exposeHeadRoutes: false, schemaController: COMPILERS });
  await copy.register(import('@fastify/swagger'), {
    openapi: {
      openapi: '3.1.0',
      info: { title, version: VERSION },
      servers: [{ url }],
      components: { securitySchemes },
    },
  });
  for (const { method, url, schema, handler } of routes) copy.route({ method, url, schema, handler });
  await copy.ready();
  return copy.swagger();
}
