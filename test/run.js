// `npm test [-- FILE…]`. Runs each tap file in a plain process: tap's own runner puts its loaders into every process
// that a test starts, servers included, which doubles the suite's time.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { describe, it } from 'node:test';

const TIMEOUT_SECONDS = 240;

const all = readdirSync('test', { recursive: true }).filter((file) => file.endsWith('.test.js'));
const files = process.argv.length > 2 ? process.argv.slice(2) : all.sort().map((file) => path.join('test', file));

function run(file) {
  const options = {
    env: { ...process.env, TAP_TIMEOUT: TIMEOUT_SECONDS },
    maxBuffer: 1e8,
    timeout: TIMEOUT_SECONDS * 1100,
  };
  return new Promise((resolve) => {
    execFile(process.execPath, [file], options, (error, stdout, stderr) => resolve({ error, output: stdout + stderr }));
  });
}

describe('dcc-validation', { concurrency: Math.min(availableParallelism(), 4) }, () => {
  for (const file of files) {
    it(file, async (t) => {
      const { error, output } = await run(file);
      if (error) throw new Error(output.replace(/^ *ok \d+.*\n/gm, '') || error.message);
      for (const [line] of output.matchAll(/(?<= - ).*# SKIP.*|(?<=^# )\{ total.*/gm)) t.diagnostic(line);
    });
  }
});
