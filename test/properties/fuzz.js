// The property tests with fresh seeds, for longer: npm run fuzz -- [SECONDS] [SEED]
import { randomInt } from 'node:crypto';
import fc from 'fast-check';
import { certificateProperties } from './certificates.js';
import { formatProperties } from './formats.js';
import { nameProperties } from './names.js';

const [seconds = 120, seed = randomInt(2 ** 31)] = process.argv.slice(2).map(Number);
if (!(seconds > 0 && Number.isFinite(seconds) && Number.isInteger(seed))) {
  console.error('usage: npm run fuzz -- [SECONDS] [SEED]');
  process.exit(2);
}

const properties = Object.entries({ ...certificateProperties, ...formatProperties, ...nameProperties });
const interruptAfterTimeLimit = (seconds * 1000) / properties.length;
console.log(`seed ${seed}`);
for (const [name, property] of properties) {
  const run = fc.check(property, { seed, numRuns: Number.POSITIVE_INFINITY, interruptAfterTimeLimit });
  console.log(`${run.failed ? 'FAILED' : 'ok    '} ${String(run.numRuns).padStart(8)} cases: ${name}`);
  if (!run.failed) continue;
  console.log(fc.defaultReportMessage(run), run.errorInstance);
  process.exitCode = 1;
}
