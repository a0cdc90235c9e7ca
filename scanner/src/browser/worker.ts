import type { Answer, Job } from '../messages.js';
import { readFile } from '../read-file.js';
import { downloads } from './read-wasm.js';

export type WorkerMessage = 'ready' | 'downloading' | 'reading' | Answer;

const tell = (message: WorkerMessage) => postMessage(message);

downloads.onChange = (isDownloading) => tell(isDownloading ? 'downloading' : 'reading');
addEventListener('message', async ({ data }: MessageEvent<Job>) => tell(await readFile(data)));
tell('ready');
