import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text as readAll } from 'node:stream/consumers';
import t from 'tap';
import { issue, vaccination } from '../../support/certificates.js';
import { MAIN } from '../../support/command.js';
import { cwd, issuer, payload, save, TO_NL, TRUST, verify, verifyJson } from './support.js';

t.test('the table shows the holder and the checks, and health data only when asked', async (t) => {
  const { stdout } = await verify(['first-dose.txt', ...TRUST, ...TO_NL]);
  t.match(
    stdout,
    /^first-dose.txt: CHK\n {2}Name +Lindqvist-Öhman, Maja Elin\n {2}Date of birth +1988-03-27\n {2}Technical/,
  );
  t.match(stdout, /Destination acceptance\n +NOK +VR-NL-0001 +The course of vaccination must be complete/);
  t.notMatch(stdout, /UVCI|EU\/1\/20/);
  t.match((await verify(['valid.txt', ...TRUST, '--details'])).stdout, payload.v[0].ci);
  t.strictSame((await verifyJson(['valid.txt', ...TRUST, '--details'])).lines[0].payload, payload);
});

t.test('nothing from outside steers the terminal', async (t) => {
  const fn = 'A\x1b[2J\x9b1m\u202e\nB';
  const file = save('\x1b]0;title.txt', issue(issuer, vaccination({}, { nam: { fn, fnt: 'AB' } })).text);
  const args = [file, 'missing\x1b[1m', ...TRUST, '--details'];
  const [table, json] = await Promise.all([verify(args), verify([...args, '--json'])]);
  t.notMatch(table.stdout + table.stderr + json.stdout, /(?!\n)\p{Cc}|\u202e/u);
  t.match(table.stdout, 'A\\u001b[2J\\u009b1m\\u202e\\u000aB');
  t.equal(JSON.parse(json.stdout.split('\n')[0]).payload.nam.fn, fn, 'JSON still reads back exactly');
});

t.test('colour', async (t) => {
  const firstLine = async (env) => (await verify(['expired.txt', ...TRUST], { env })).stdout.split('\n')[0];
  t.equal(await firstLine({ FORCE_COLOR: '1' }), 'expired.txt: \x1b[1;31mNOK\x1b[0m');
  t.equal(await firstLine({ FORCE_COLOR: '1', NO_COLOR: '1' }), 'expired.txt: NOK');
});

t.test('a closed pipe does not change the exit status', async (t) => {
  const args = [MAIN, 'verify', ...Array(20).fill('valid.txt'), 'first-dose.txt', ...TRUST, ...TO_NL];
  const child = spawn(process.execPath, args, { cwd });
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([readAll(child.stderr), once(child, 'exit')]);
  t.strictSame([code, stderr], [3, '']);
});
