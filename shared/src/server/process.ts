import cluster from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { AggregatorRegistry, collectDefaultMetrics } from 'prom-client';
import type { ServerConfig } from './config.js';
import { createLog } from './log.js';
import { serveMetrics } from './metrics-port.js';
import { type OpenServer, type Server, serve } from './serve.js';
import { superviseWorkers } from './workers.js';

/** Makes a server this process's job: its workers, its metrics port and its signals. */
export async function runAsProcess<Config extends ServerConfig>(
  config: Config,
  open: OpenServer<Config>,
): Promise<void> {
  const log = createLog(config.logLevel);
  // Creating it is what lets the primary ask its workers for their metrics, and them answer.
  const allWorkers = new AggregatorRegistry();

  if (cluster.isPrimary && config.workers > 1) {
    if (config.metrics) await serveMetrics(config.metrics, () => allWorkers.clusterMetrics());
    return superviseWorkers(config.workers, log);
  }

  const server = await serve(config, open, log);
  stopOnSignal(server, config.drainSeconds, log);
  if (!config.metrics) return;
  collectDefaultMetrics({ register: server.metrics });
  if (cluster.isWorker) AggregatorRegistry.setRegistries(server.metrics);
  else await serveMetrics(config.metrics, () => server.metrics.metrics());
}

function stopOnSignal(server: Server, drainSeconds: number, log: Logger): void {
  let stopping = false;
  async function stop(signal: NodeJS.Signals): Promise<void> {
    // A worker hears a signal twice when it goes to the whole process group.
    if (stopping) return;
    stopping = true;
    log.info({ signal }, 'stopping');
    server.turnUnready();
    if (signal === 'SIGTERM') await sleep(drainSeconds * 1000);
    await server.close();
    process.exit(0);
  }
  process.on('SIGTERM', stop).on('SIGINT', stop);
}
