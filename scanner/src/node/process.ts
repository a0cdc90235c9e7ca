// A child process that reads the files which its parent sends.
import { type Job, toFailure } from '../messages.js';
import { runJob } from './run-job.js';

process.on('disconnect', () => process.exit());
process.on('message', async ({ bytes, password }: Job) => {
  // A copy, because the bytes arrive as part of a buffer that cannot be handed to a worker.
  const answer = await runJob({ bytes: new Uint8Array(bytes), password }).catch(toFailure);
  process.send?.(answer);
});
