// Reads each file in a worker of its own, so that the page stays responsive and gets the memory back afterwards.
import { ScanError } from '../errors.js';
import { MAX_SECONDS } from '../limits.js';
import type { Answer, Job } from '../messages.js';
import type { WorkerMessage } from './worker.js';

interface TrustedTypes {
  createPolicy<Rules>(name: string, rules: Rules): Rules;
}

const TICK_MILLISECONDS = 250;

/** A PNG of a small QR code. Browsers compile WebAssembly at its first use, so reading this prepares the code reader. */
const SAMPLE_PICTURE =
  'iVBORw0KGgoAAAANSUhEUgAAAEsAAABLAQAAAAAQNUdHAAAAs0lEQVQoz6XSwQ2DMAwFUKMefEsXsJRRshJZAOgC7Uq5sUZHgBsHq64jRHugn0ptlMM7IPn/GLLt3OlHKpFkI2LI3uRs0UbIlqVN0hwxDl8oeTxib3HibfAn1rzjO/qOtezEr/J7akeUi89EtLn49YGImou/WbwYoj2StslukBoSNQt1jOhJ1dtkQ6yN+yKBIX1vgWzArHvj9VvIwGteRK97ujKk721epEuQnjckxfz7t38CpvC84se7GRIAAAAASUVORK5CYII=';

let workerUrl: string | undefined;
let prepared: Promise<Worker | undefined> | undefined;

/** Starts the next file's worker ahead of time, since starting takes longer than reading a picture. */
export function prepareWorker(): void {
  const warmUp = (worker: Worker) =>
    new Promise<Worker>((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => typeof data === 'string' || resolve(worker);
      worker.onerror = () => reject(worker.terminate());
      worker.postMessage({ bytes: Uint8Array.from(atob(SAMPLE_PICTURE), (byte) => byte.charCodeAt(0)) } satisfies Job);
    });
  prepared ??= startWorker()
    .then(warmUp)
    .catch(() => undefined);
}

export async function runJob(job: Job): Promise<Answer> {
  const waiting = prepared;
  prepared = undefined;
  const worker = (await waiting) ?? (await startWorker().catch(() => undefined));
  // A shop's Content-Security-Policy may forbid workers. Its travellers can still check in, without the time limit.
  if (!worker) return (await import('../read-file.js')).readFile(job);

  let clock: ReturnType<typeof setInterval> | undefined;
  return new Promise<Answer>((resolve, reject) => {
    let millisecondsLeft = MAX_SECONDS * 1000;
    let isDownloading = false;
    clock = setInterval(() => {
      if (!isDownloading) millisecondsLeft -= TICK_MILLISECONDS;
      if (millisecondsLeft <= 0) reject(new ScanError('TOO_COMPLEX'));
    }, TICK_MILLISECONDS);
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
      if (typeof data === 'string') isDownloading = data === 'downloading';
      else resolve(data);
    };
    worker.onerror = () => reject(new Error('the reader has failed'));
    worker.postMessage(job, [job.bytes.buffer]);
  }).finally(() => {
    clearInterval(clock);
    worker.terminate();
  });
}

function startWorker(): Promise<Worker> {
  return new Promise((resolve, reject) => {
    workerUrl ??= trusted(sameOrigin(new URL('worker.js', import.meta.url)));
    const worker = new Worker(workerUrl, { type: 'module' });
    worker.onmessage = () => resolve(worker);
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      reject(new Error('the worker could not be started'));
    };
  });
}

/** A worker must have the page's origin. In a shop's page, a one-line script of that origin imports ours. */
function sameOrigin({ origin, href }: URL): string {
  if (origin === location.origin) return href;
  const script = `import(${JSON.stringify(href)}).catch(reportError)`;
  return URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
}

/** A page that requires Trusted Types takes a worker's address only from a policy. */
export function trusted(url: string): string {
  const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes };
  const rules = { createScriptURL: (same: string) => same };
  return (trustedTypes?.createPolicy('dcc-scanner', rules) ?? rules).createScriptURL(url);
}
