// From an empty folder to each verdict, with commands alone.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readCertificates } from 'dcc-validation/scan';
import { checkIn } from 'dcc-validation/wallet';
import t from 'tap';
import { createIssuer, issue, TRAVELLER, vaccination } from '../support/certificates.js';
import { MAIN, run, scratch, until } from '../support/command.js';
import { freePort } from '../support/ports.js';
import { booking } from '../support/stack.js';

const cwd = scratch();
const read = (file) => readFileSync(path.join(cwd, file));
const command = (...args) => run(args, { cwd });
const [V, D] = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
const made = await command('init', 'box', '--sandbox', '--service-url', V, '--decorator-url', D);

const { familyName, givenName, dateOfBirth } = TRAVELLER;
const holder = ['--family-name', familyName, '--given-name', givenName, '--dob', dateOfBirth];
const issueTo = (out, ...flags) =>
  command('issuer', 'issue', 'box/issuer', ...holder, '--type', 'v', '--out', out, ...flags);

function start(t, role, folder) {
  const child = spawn(process.execPath, [MAIN, role, '--config', `box/${folder}/config.json`], { cwd });
  t.teardown(() => child.kill('SIGKILL'));
  const server = { log: '' };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (server.log += text));
  return server;
}

async function present(file, changes) {
  const [key] = JSON.parse(read('box/decorator/config.json')).apiKeys;
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  const booked = await fetch(`${D}/bookings`, { method: 'POST', headers, body: JSON.stringify(booking(changes)) });
  const { result } = await checkIn((await booked.json()).qr, {
    certificates: await readCertificates(read(file)),
    agreeToStart: () => true,
    agreeToSend: ({ certificates }) => certificates[0],
  });
  return result;
}

t.test('a sandbox gives OK, CHK and NOK with no file edited', async (t) => {
  t.match(made, { code: 0, stdout: 'issuer issue box/issuer' });
  const service = start(t, 'service', 'validation-service');
  start(t, 'decorator', 'decorator');
  await Promise.all([
    issueTo('ok.PDF'),
    issueTo('first.txt', '--dose', '1/2'),
    issueTo('fever.png', '--type', 'yellow-fever'),
  ]);
  for (const url of [V, D]) await until('readiness', async () => (await fetch(`${url}/health/ready`)).ok);
  t.equal((await fetch(`${V}/verifier`)).status, 200);

  t.equal(await present('ok.PDF'), 'OK');
  t.equal(await present('first.txt'), 'CHK');
  t.equal(await present('fever.png', { accept: ['yellow-fever'] }), 'OK');
  t.match(await command('issuer', 'revoke', 'box/issuer', 'first.txt'), { code: 0, stdout: 'Revoked 1 certificate.' });
  await until('revocation', async () => (await present('first.txt')) === 'NOK');
  t.equal(await present('ok.PDF'), 'OK');
  const warnings = service.log.split('\n').filter((line) => /"level":(40|"warn")/.test(line));
  t.strictSame(
    warnings.map((line) => /this is a sandbox/.test(line)),
    [true],
  );
});

t.test('a bad argument is named, and nothing is written', async (t) => {
  writeFileSync(path.join(cwd, 'foreign.txt'), issue(await createIssuer(), vaccination()).text);
  const state = () => [readdirSync(cwd), readdirSync(path.join(cwd, 'box/issuer/revocations')), read('first.txt')];
  const before = state();
  for (const [call, cause] of [
    [() => issueTo('first.txt'), '--out: first.txt: exists already; add --force'],
    [() => issueTo('new.gif'), '--out: .* must end in .txt, .png or .pdf'],
    [() => issueTo('new.txt', '--dob', '1979-02-30'), '--dob'],
    [() => issueTo('new.txt', '--family-name', '王\u001b[2J'), String.raw`--family-name .*王\\u001b`],
    [() => issueTo('new.txt', '--type', 'r', '--dose', '1/2'), '--dose applies only'],
    [() => command('issuer', 'init', 'box/issuer'), 'never overwritten'],
    [
      () => command('issuer', 'revoke', 'box/issuer', 'fever.png', 'foreign.txt'),
      'foreign.txt: .*not from this issuer',
    ],
  ]) {
    t.match(await call(), { code: 2, stderr: new RegExp(cause) }, cause);
  }
  t.strictSame(state(), before);
});
