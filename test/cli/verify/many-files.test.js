import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import t from 'tap';
import { run, scratch } from '../../support/command.js';
import { qrPng } from '../../support/pictures.js';
import { valid } from './support.js';

/** Two cores, and a clock that runs fast enough for the progress bar. Each new process is told on standard error. */
const MACHINE = `
  import processes from 'node:child_process';
  import { syncBuiltinESMExports } from 'node:module';
  import os from 'node:os';
  const { fork } = processes;
  processes.fork = (...args) => (console.error('new process'), fork(...args));
  os.availableParallelism = () => 2;
  os.totalmem = () => 2 ** 34;
  syncBuiltinESMExports();
  let now = Date.now();
  Date.now = () => (now += 2000);`;

const cwd = scratch();
const picture = await qrPng(valid);
await writeFile(path.join(cwd, 'good.png'), picture);
await writeFile(path.join(cwd, 'good.txt'), valid);
await writeFile(path.join(cwd, 'cut.png'), picture.subarray(0, 200));
await writeFile(path.join(cwd, 'large.bin'), Buffer.alloc(21 * 2 ** 20));

function verify(files, prelude = '') {
  const env = { NODE_OPTIONS: `--import="data:text/javascript,${encodeURIComponent(MACHINE + prelude)}"` };
  return run(['verify', ...files, '--mode', 'structure', '--json'], { cwd, env });
}

const linesOf = (stdout) => stdout.trim().split('\n').map(JSON.parse);

t.test(
  'many files are read at once, and told in the order given',
  { skip: process.platform === 'win32' },
  async (t) => {
    execFileSync('mkfifo', ['first', 'last'], { cwd });
    const files = ['first', 'good.png', 'cut.png', 'missing.png', 'large.bin', 'good.txt', 'good.png', 'last'];
    // Writing to a pipe waits for its reader, so the first file arrives only when the last has been opened.
    const feeding = writeFile(path.join(cwd, 'last'), picture).then(() => writeFile(path.join(cwd, 'first'), picture));
    const [{ code, stdout, stderr }] = await Promise.all([verify(files), feeding]);

    const lines = linesOf(stdout);
    t.strictSame(
      lines.map(({ file }) => file),
      files,
    );
    t.match(
      lines.map(({ result, error }) => error ?? result),
      ['OK', 'OK', /cut short/, /no such file/, /larger than 20 MB/, 'OK', 'OK', 'OK'],
    );
    t.equal(code, 2);
    t.match(stderr.match(/new process/g).length, /^[12]$/, 'at most one process for each core');
    t.notMatch(stderr, 'Verifying', 'no bar without a terminal');
  },
);

t.test('a few files start no process, and a terminal shows a bar', async (t) => {
  const { code, stdout, stderr } = await verify(Array(3).fill('good.txt'), 'process.stderr.isTTY = true;');
  t.strictSame([code, linesOf(stdout).length], [0, 3]);
  t.match(stderr, /Verifying \[.*\] 33%/);
  t.notMatch(stderr, 'new process');
});
