// The pictures with which the states tested each other's apps, against the trust list of that time.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { run } from '../support/command.js';
import { corpus, needsCorpus } from '../support/needs.js';

/** These are read and their signatures hold, but their payloads are rightly refused. */
const EXCEPTIONS = [
  { reason: 'several entries in one certificate', files: /^TSI\/.*MULTI_/, count: 2 },
  { reason: 'vaccinated on 2022-17-01', files: /^LV\/1\.0\.0\/VAC\.png$/, count: 1 },
];

t.test('dcc-quality-assurance', needsCorpus, async (t) => {
  const cwd = path.join(corpus, 'dcc-quality-assurance');
  const pictures = readdirSync(cwd, { recursive: true }).filter((file) => /\.(png|jpeg)$/i.test(file));
  t.equal(pictures.length, 345);

  const trust = path.join(corpus, 'trust-lists/de-acceptance-dsc-list.txt');
  const { stdout, stderr } = await run(['verify', ...pictures, '--json', '--trust', trust], { cwd });
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  t.equal(stderr, '');
  t.strictSame(
    lines.map(({ file }) => file),
    pictures,
  );

  const failing = (identifier) =>
    lines
      .filter(({ results }) => !results.some((check) => check.identifier === identifier && check.result === 'OK'))
      .map(({ file }) => file);
  t.strictSame(failing('SIGNATURE'), [], 'every signature holds');
  t.strictSame(
    failing('SCHEMA'),
    pictures.filter((file) => EXCEPTIONS.some(({ files }) => files.test(file))),
  );
  for (const { reason, files, count } of EXCEPTIONS) {
    t.equal(pictures.filter((file) => files.test(file)).length, count, reason);
  }
});
