// `npm test [-- FILE…]`. Runs each tap file in a plain process: tap's own runner puts its loaders into every process
// that a test starts, servers included, which doubles the suite's time.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { describe, it } from 'node:test';
import { scratch } from './support/command.js';

const TIMEOUT_SECONDS = 240;
/** Most files spend some of their time waiting, so more of them run than there are cores. */
const CONCURRENCY = Math.min(availableParallelism() + 1, 4);
/** These folders have the longest files. They start first, so that no core is idle at the end. */
const SLOW = /^test.(browser|cli|demo|faults|scanner)\b/;
const PRELOAD = path.resolve('test/support/short-lived.cjs');

const all = readdirSync('test', { recursive: true })
  .filter((file) => file.endsWith('.test.js'))
  .map((file) => path.join('test', file))
  .sort((a, b) => SLOW.test(b) - SLOW.test(a) || a.localeCompare(b));
const files = process.argv.length > 2 ? process.argv.slice(2) : all;

const env = {
  ...process.env,
  TAP_TIMEOUT: TIMEOUT_SECONDS,
  NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(PRELOAD)}`,
  DCC_TEST_SHARED: scratch(),
  // Tests call no outside host, and with this set Node parses every root certificate each time it starts.
  NODE_EXTRA_CA_CERTS: undefined,
};

function run(file) {
  const options = { env, maxBuffer: 1e8, timeout: TIMEOUT_SECONDS * 1100 };
  return new Promise((resolve) => {
    execFile(process.execPath, [file], options, (error, stdout, stderr) => resolve({ error, output: stdout + stderr }));
  });
}

describe('dcc-validation', { concurrency: CONCURRENCY }, () => {
  for (const file of files) {
    it(file, async (t) => {
      const { error, output } = await run(file);
      if (error) throw new Error(output.replace(/^ *ok \d+.*\n/gm, '') || error.message);
      for (const [line] of output.matchAll(/(?<= - ).*# SKIP.*|(?<=^# )\{ total.*/gm)) t.diagnostic(line);
    });
  }
});
