// The child process that `Refresher` starts.
import { constants, getPriority, setPriority } from 'node:os';
import { causeOf } from './failures.js';
import type { Job, Outcome } from './refresher.js';

/** Making filters can keep a core busy for many minutes. Once it turns out to be slow, check-ins come first. */
const GIVE_WAY_AFTER_MS = 3000;

async function run(job: Job): Promise<void> {
  if ('source' in job) return (await import('./refresh.js')).refreshSource(job.source, job.dataDir);
  const { publishFilters } = await import('../publishing/publish.js');
  const giveWay = () => setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  const timer = setTimeout(giveWay, GIVE_WAY_AFTER_MS);
  return publishFilters(job.dataDir, job.publish).finally(() => clearTimeout(timer));
}

process.on('disconnect', () => process.exit());
process.on('message', async (job: Job) => {
  const cause = await run(job).then(() => undefined, causeOf);
  process.send?.({ id: job.id, cause } satisfies Outcome);
});
