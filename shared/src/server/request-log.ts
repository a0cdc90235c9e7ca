import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { Histogram, type Registry } from 'prom-client';
import { failures } from './api.js';
import { STREAM_OPENED } from './event-stream.js';
import { describeError } from './log.js';

/** One line per request, and one measurement if `metrics` are served. They name the route, as URLs hold secrets. */
export function logRequests(scope: FastifyInstance, log: Logger, metrics?: Registry): void {
  const durations =
    metrics &&
    new Histogram({
      name: 'dcc_request_duration_seconds',
      help: 'Time to answer a request',
      labelNames: ['method', 'route', 'status'],
      buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5],
      registers: [metrics],
    });

  scope.addHook('onRequest', (request, reply, done) => {
    const began = performance.now();
    reply.header('x-request-id', request.id);
    const answered = (): void => {
      reply.raw.off('finish', answered);
      const ms = performance.now() - began;
      const [method, route, status] = [request.method, request.routeOptions.url ?? 'unknown', reply.statusCode];
      durations?.observe({ method, route, status }, ms / 1000);

      const line = { requestId: request.id, method, route, status, ms: Math.round(ms * 10) / 10 };
      const failure = failures.get(request);
      if (failure) Object.assign(line, describeError(failure));
      log[status === 500 ? 'error' : status > 500 ? 'warn' : 'info'](line, 'request');
    };
    reply.raw.on('finish', answered).on(STREAM_OPENED, answered);
    done();
  });
}
