// Reads files one after another in a worker thread, and stops the thread when a file costs too much.
import { once } from 'node:events';
import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { ScanError } from '../errors.js';
import { MAX_SECONDS, MEGABYTE } from '../limits.js';
import type { Answer, Job } from '../messages.js';
import { ProcessPool } from './process-pool.js';

/** How much the process may grow while the worker reads. */
const MAX_GROWTH = 420 * MEGABYTE;
/** The same with Node's own share. */
const MAX_PROCESS_BYTES = 600 * MEGABYTE;
/** Fewer files do not repay starting a process. */
const MIN_FILES_PER_PROCESS = 4;
/** WebAssembly never gives memory back, so a worker that has taken this much is replaced. */
const MAX_RETAINED = 128 * MEGABYTE;
const WATCH_MILLISECONDS = 10;

let worker: Worker | undefined;
let retained = 0;
let queue: Promise<unknown> = Promise.resolve();
let pool: ProcessPool | undefined;

/**
 * For a command that has many files. While `read` runs, it may scan `width` files at once, each in a child process:
 * one for each core, as far as half of the machine's memory allows.
 */
export async function onAllCores(fileCount: number, read: (width: number) => Promise<void>): Promise<void> {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const width = Math.floor(
    Math.min(availableParallelism(), memory / 2 / MAX_PROCESS_BYTES, fileCount / MIN_FILES_PER_PROCESS),
  );
  if (width < 2) return read(1);
  pool = new ProcessPool();
  try {
    await read(width);
  } finally {
    pool.close();
    pool = undefined;
  }
}

export function runJob(job: Job): Promise<Answer> {
  if (pool) return pool.run(job);
  const answer = queue.then(() => runAlone(job));
  queue = answer.catch(() => {});
  return answer;
}

async function runAlone(job: Job): Promise<Answer> {
  const withoutWorker = process.memoryUsage.rss() - retained;
  const growth = () => process.memoryUsage.rss() - withoutWorker;
  const deadline = performance.now() + MAX_SECONDS * 1000;
  const overrun = new AbortController();
  // This timer also keeps the process alive, which the worker does not.
  const watch = setInterval(() => {
    if (growth() > MAX_GROWTH || performance.now() > deadline) overrun.abort();
  }, WATCH_MILLISECONDS);

  let isReusable = false;
  try {
    // The caller's own flags, such as --input-type, may not suit a worker.
    worker ??= new Worker(new URL('./worker.js', import.meta.url), { execArgv: [] });
    worker.postMessage(job, [job.bytes.buffer as ArrayBuffer]);
    const [answer] = (await once(worker, 'message', { signal: overrun.signal })) as [Answer];
    retained = Math.max(0, growth());
    // A decoder that has failed may have left its memory in any state.
    isReusable = retained < MAX_RETAINED && ('scan' in answer || answer.code === 'NO_CODE');
    return answer;
  } catch (error) {
    const isOutOfMemory = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
    throw overrun.signal.aborted || isOutOfMemory ? new ScanError('TOO_COMPLEX') : error;
  } finally {
    clearInterval(watch);
    if (isReusable) worker?.unref();
    else await stopWorker();
  }
}

async function stopWorker(): Promise<void> {
  await worker?.terminate();
  worker = undefined;
  retained = 0;
}
