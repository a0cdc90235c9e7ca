import { parentPort } from 'node:worker_threads';
import type { Job } from '../messages.js';
import { readFile } from '../read-file.js';

// Some decoders print what they meet, which would end up in the caller's output.
for (const level of ['log', 'warn', 'error'] as const) console[level] = () => {};

parentPort?.on('message', async (job: Job) => parentPort?.postMessage(await readFile(job)));
