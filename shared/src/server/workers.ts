import cluster from 'node:cluster';
import type { Logger } from 'pino';

const INDEX = 'DCC_VALIDATION_WORKER';
const RESTART_PAUSE_MS = 500;

/** Work that must not run twice, such as refreshing sources, is left to the first worker or its replacement. */
export const isFirstWorker = (): boolean => cluster.isPrimary || process.env[INDEX] === '0';

/** Runs this same command `count` times behind one port, until a signal ends it. */
export function superviseWorkers(count: number, log: Logger): void {
  let started = false;
  let stopping = false;
  const exitWhenAlone = (): void => {
    if (Object.values(cluster.workers ?? {}).every((worker) => worker?.isDead())) process.exit(0);
  };

  function fork(index: number): void {
    if (stopping) return;
    const worker = cluster.fork({ [INDEX]: index });
    // A message to a worker that has just died fails; its exit is dealt with below.
    worker.on('error', () => {});
    worker.once('exit', (code, signal) => {
      if (stopping) return exitWhenAlone();
      // A worker that cannot start has printed why, and a replacement would fail in the same way.
      if (!started) process.exit(2);
      log.error({ worker: index, code, signal }, 'a worker died and will be restarted');
      setTimeout(fork, RESTART_PAUSE_MS, index);
    });
  }

  fork(0);
  cluster.once('listening', () => {
    started = true;
    for (let index = 1; index < count; index++) fork(index);
  });

  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    process.on(signal, () => {
      stopping = true;
      for (const worker of Object.values(cluster.workers ?? {})) worker?.process.kill(signal);
      exitWhenAlone();
    });
  }
}
