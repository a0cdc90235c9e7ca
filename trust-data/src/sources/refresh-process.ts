// The child process that `Refresher` starts.
import { constants, getPriority, setPriority } from 'node:os';
import { causeOf } from './failures.js';
import type { Job, Outcome } from './refresher.js';

async function run(job: Job): Promise<void> {
  if ('source' in job) return (await import('./refresh.js')).refreshSource(job.source, job.dataDir);
  const { publishFilters } = await import('../publishing/publish.js');
  // Making filters can keep a core busy for many minutes, and check-ins come first.
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  return publishFilters(job.dataDir, job.publish);
}

process.on('disconnect', () => process.exit());
process.on('message', async (job: Job) => {
  const cause = await run(job).then(() => undefined, causeOf);
  process.send?.({ id: job.id, cause } satisfies Outcome);
});
