import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { AggregatorRegistry, Counter, collectDefaultMetrics, Registry } from 'prom-client';
import type { ServerConfig } from './config.js';
import { createLog } from './log.js';
import { LogOutput } from './log-output.js';
import { cannotListen, type OpenServer, type Server, serve } from './serve.js';
import { superviseWorkers } from './workers.js';

/** Runs a server as a process: starts its workers, serves its metrics and handles signals. */
export async function runAsProcess<Config extends ServerConfig>(
  config: Config,
  open: OpenServer<Config>,
): Promise<void> {
  const output = new LogOutput();
  const log = createLog(config.logLevel, output);
  // Every process must create this, or the primary cannot collect the workers' metrics.
  const allWorkers = new AggregatorRegistry();

  if (cluster.isPrimary && config.workers > 1) {
    if (config.metrics) await serveMetrics(config.metrics, () => allWorkers.clusterMetrics());
    return superviseWorkers(config.workers, log);
  }

  const server = await serve(config, open, log);
  stopOnSignal(server, config.drainSeconds, log);
  if (!config.metrics) return;
  collectDefaultMetrics({ register: server.metrics });
  new Counter({
    name: 'dcc_log_lines_dropped_total',
    help: 'Log lines that could not be written',
    registers: [server.metrics],
    collect() {
      this.reset();
      this.inc(output.dropped);
    },
  });
  if (cluster.isWorker) AggregatorRegistry.setRegistries(server.metrics);
  else await serveMetrics(config.metrics, () => server.metrics.metrics());
}

/** Metrics have a port of their own, so that what is public need not include them. */
async function serveMetrics(address: ServerConfig['listen'], collect: () => Promise<string>): Promise<void> {
  const server = createServer((request, response) => {
    if (request.url?.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
    collect().then(
      (text) => response.writeHead(200, { 'content-type': Registry.PROMETHEUS_CONTENT_TYPE }).end(text),
      () => response.writeHead(503).end(),
    );
  });
  await once(server.listen(address), 'listening').catch(cannotListen('metrics', address));
}

function stopOnSignal(server: Server, drainSeconds: number, log: Logger): void {
  let stopping = false;
  async function stop(signal: NodeJS.Signals): Promise<void> {
    // A worker hears a signal twice when it goes to the whole process group.
    if (stopping) return;
    stopping = true;
    log.info({ signal }, 'stopping');
    server.markUnready();
    if (signal === 'SIGTERM') await sleep(drainSeconds * 1000);
    await server.close();
    process.exit(0);
  }
  process.on('SIGTERM', stop).on('SIGINT', stop);
}
