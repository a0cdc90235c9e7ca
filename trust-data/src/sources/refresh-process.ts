// The child process that `Refresher` starts.
import { causeOf } from './failures.js';
import { refreshSource } from './refresh.js';
import type { Job, Outcome } from './refresher.js';

process.on('disconnect', () => process.exit());
process.on('message', async ({ id, source, dataDir }: Job) => {
  const cause = await refreshSource(source, dataDir).then(() => undefined, causeOf);
  process.send?.({ id, cause } satisfies Outcome);
});
