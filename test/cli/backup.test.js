import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readCertificates } from 'dcc-validation/scan';
import { strFromU8, unzipSync } from 'fflate';
import t from 'tap';
import { createIssuer, issue, recovery, vaccination } from '../support/certificates.js';
import { MAIN, run, scratch } from '../support/command.js';
import { savedAs } from '../support/saved-as.js';

const cwd = scratch();
const at = (file) => path.join(cwd, file);
const command = (...args) => run(args, { cwd });
const issuer = await createIssuer();
const texts = [vaccination(), recovery()].map((payload) => issue(issuer, payload).text);
writeFileSync(at('one.txt'), savedAs(texts[0])['as UTF-16LE']);
writeFileSync(at('both.txt'), texts.join('\n'));
writeFileSync(at('cut.txt'), texts[0].slice(0, 204));

t.test('export writes each certificate once, and overwrites only with --force', async (t) => {
  writeFileSync(at('all.pdf'), 'precious');
  const call = ['export', 'one.txt', 'both.txt', '--out', 'all.pdf'];
  t.match(await command(...call), { code: 2, stderr: 'add --force' });
  t.equal(readFileSync(at('all.pdf'), 'utf8'), 'precious');
  t.match(await command(...call, '--force'), { code: 0 });
  t.strictSame(await readCertificates(readFileSync(at('all.pdf'))), texts);
});

t.test('capture takes the certificate that is asked for', async (t) => {
  t.match(await command('capture', 'both.txt', '--number', '2', '--out', 'second.zip'), { code: 0 });
  t.ok(JSON.parse(strFromU8(unzipSync(readFileSync(at('second.zip')))['payload.json'])).r);
  t.equal(statSync(at('second.zip')).mode & 0o777, 0o600);
});

t.test('a bad argument is named, and nothing is written', async (t) => {
  const before = readdirSync(cwd);
  for (const [args, stderr] of [
    [['export', 'both.txt', '--out', 'new.png'], '--out: a PNG holds one certificate, not 2'],
    [['export', 'one.txt', 'cut.txt', '--out', 'new.pdf'], 'cut.txt: the certificate is damaged'],
    [['export', texts[0], '--out', 'new.pdf'], /^error: give a certificate in a file[^:]*$/],
    [['capture', 'both.txt', '--out', 'new.zip'], '--number: '],
    [['capture', 'one.txt', '--out', 'none/new.zip'], '--out: none/new.zip: its folder does not exist'],
  ]) {
    t.match(await command(...args), { code: 2, stderr }, `${stderr}`);
  }
  t.strictSame(readdirSync(cwd), before);
});

t.test('the help has one line for every command', async (t) => {
  const { stdout } = await command('--help');
  const listed = [...stdout.matchAll(/^ {2}([a-z]+)/gm)].map(([, name]) => name).filter((name) => name !== 'help');
  const files = readdirSync(path.join(MAIN, '../commands')).filter((file) => file.endsWith('.js'));
  t.strictSame(listed.sort(), files.map((file) => path.basename(file, '.js')).sort());
  t.notMatch(stdout, /^ {3}/m, 'and none is wrapped');
});
