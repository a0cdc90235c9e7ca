import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { createVerifier, InputError, ScanError } from 'dcc-validation/verify';
import t from 'tap';
import { createIssuer, DAY, iso, issue, NOW, rule, vaccination } from '../support/certificates.js';
import { childEnv, MAIN, run, scratch } from '../support/command.js';
import { blankPng, oversizedPng, qrJpeg, qrPdf, qrPng } from '../support/pictures.js';
import { savedAs } from '../support/saved-as.js';

const cwd = scratch();
function save(name, content) {
  const isJson = typeof content === 'object' && !Buffer.isBuffer(content);
  writeFileSync(path.join(cwd, name), isJson ? JSON.stringify(content) : content);
  return name;
}

const issuer = await createIssuer();
const payload = vaccination();
const valid = issue(issuer, payload).text;
const expired = issue(issuer, payload, { exp: NOW - 60 }).text;
save('valid.txt', valid);
save('expired.txt', expired);
save('first-dose.txt', issue(issuer, vaccination({ dn: 1 })).text);
const TRUST = ['--trust', save('signer.pem', `${issuer.certificate}`)];
const TO_NL = ['--rules', save('rules.json', [rule()]), '--to', 'nl'];

const verify = (args, options) =>
  run(['verify', ...args], { cwd, ...options, env: { FORCE_COLOR: '', NO_COLOR: '', ...options?.env } });
async function verifyJson(args, options) {
  const { code, stdout, stderr } = await verify([...args, '--json'], options);
  return {
    code,
    stderr,
    lines: stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  };
}
const summary = ({ result, results }) =>
  [result, ...results.filter((check) => check.result !== 'OK').map(({ identifier }) => identifier)].join(' ');
const identifiers = ({ results }) => results.map(({ identifier }) => identifier);

t.test('every kind of file gives the same line', async (t) => {
  const files = [
    'valid.txt',
    ...Object.entries(savedAs(valid)).map(([how, content]) => save(`${how}.txt`, content)),
    save('code.png', qrPng(valid)),
    save('misnamed.png', qrJpeg(valid)),
    save('code.pdf', await qrPdf([['https://example.org'], [valid]])),
    '-',
  ];
  const { code, lines, stderr } = await verifyJson([...files, ...TRUST], { input: qrPng(valid) });
  t.strictSame([code, stderr], [0, '']);
  t.strictSame(
    lines,
    files.map((file) => ({ file, result: 'OK', results: lines[0].results })),
  );
  t.ok(identifiers(lines[0]).includes('SIGNATURE'), 'passed checks are listed');
  t.notMatch(identifiers(lines[0]).join(), /MATCH|NORULES/, 'what is not given is not checked');
});

t.test('the exit status is the worst, in the order 2, 1, 3', async (t) => {
  const files = ['valid.txt', 'first-dose.txt', 'expired.txt', 'missing.txt'];
  const runs = await Promise.all(
    files.map((_, last) => verify([...files.slice(0, last + 1), 'valid.txt', ...TRUST, ...TO_NL])),
  );
  t.strictSame(
    runs.map(({ code }) => code),
    [0, 3, 1, 2],
  );
  t.match(runs[3].stdout, /\n2 OK, 1 CHK, 1 NOK, 1 unusable\. Checked for \S+Z, with the rules of NL\.\n$/);
});

t.test('a file with several certificates is as good as its worst', async (t) => {
  const { code, lines } = await verifyJson([save('family.pdf', await qrPdf([[valid], [expired]])), ...TRUST]);
  t.strictSame([code, lines.map(summary)], [1, ['NOK EXPIRED EXPIREDONDATE']]);
  t.strictSame(lines[0].certificates.map(summary), ['OK', 'NOK EXPIRED EXPIREDONDATE']);
  const { stdout } = await verify([save('family.txt', `${valid}\n${expired}`), ...TRUST]);
  t.match(stdout, /^family.txt, certificate 1 of 2: OK$.*^family.txt, certificate 2 of 2: NOK$/ms);
});

t.test('an unusable file is named with its cause, and the others are judged', async (t) => {
  truncateSync(path.join(cwd, save('huge.txt', valid)), 21 * 2 ** 20);
  const causes = [
    ['missing.txt', 'there is no such file'],
    ['.', 'it is a folder'],
    [save('empty.txt', ''), 'the file is empty'],
    [save('letter.txt', 'Dear traveller'), 'no certificate in it'],
    [save('link.png', qrPng('https://example.org')), 'no certificate in it'],
    [save('blank.png', blankPng()), 'no QR code'],
    [save('cut.png', qrPng(valid).subarray(0, 500)), 'the picture is damaged'],
    [save('vast.png', oversizedPng()), 'the picture has more than 50 megapixels'],
    [save('locked.pdf', await qrPdf([[valid]], { userPassword: 'secret' })), 'the PDF is locked'],
    ['huge.txt', 'the file is larger than 20 MB'],
  ];
  const { code, lines, stderr } = await verifyJson([...causes.map(([file]) => file), 'valid.txt', ...TRUST]);
  t.equal(code, 2);
  t.match(lines, [...causes.map(([file, error]) => ({ file, result: null, error })), { result: 'OK' }]);
  t.match(
    stderr.split('\n'),
    causes.map(([file, cause]) => `error: ${file}: ${cause}`),
  );
});

t.test('a mistake in the call is named, and nothing is judged', async (t) => {
  for (const [args, message] of [
    [[], /--trust is needed/],
    [['--trust', 'missing.pem'], /missing\.pem/],
    [['--trust', 'valid.txt'], /valid\.txt.*not a trust list/],
    [[...TRUST, '--at', '2022-03-21T12:00'], /--at must be a time with its offset/],
    [[...TRUST, '--family-name', ''], /--family-name must be a name/],
    [[...TRUST, '--mode', 'full'], /needs --to/],
    [[...TRUST, valid], /^error: give a certificate in a file, or on standard input with -\n$/],
    [[...TRUST, '-', '-'], /only once/],
  ]) {
    const { code, stdout, stderr } = await verify(['valid.txt', ...args]);
    t.strictSame([code, stdout], [2, '']);
    t.match(stderr, message);
  }
});

t.test('every flag reaches the checks', async (t) => {
  const hash = createHash('sha256').update(payload.v[0].ci).digest().toString('base64', 0, 16);
  const batch = { country: 'DE', expires: iso(NOW + DAY), kid: issuer.kid, hashType: 'UCI', entries: [{ hash }] };
  const logic = { in: [{ var: 'payload.v.0.mp' }, { var: 'external.valueSets.accepted' }] };
  const { lines } = await verifyJson([
    'valid.txt',
    ...['--trust', save('other.pem', `${(await createIssuer()).certificate}`), ...TRUST],
    ...['--rules', save('listed.json', rule({ Logic: logic }))],
    ...['--rules', save('regional.json', rule({ Identifier: 'VR-NL-0002', Region: 'NH', Logic: { '<': [2, 1] } }))],
    ...['--value-sets', save('sets.json', { accepted: [payload.v[0].mp] })],
    ...['--revocations', save('batch.json', batch), '--at', iso(NOW - 2 * DAY), '--to', 'NL-NH'],
    ...['--family-name', 'Berg', '--given-name', 'Nils', '--dob', '1988-03-28'],
  ]);
  t.equal(summary(lines[0]), 'NOK NOTVALIDYET FNTNOMATCH GNTNOTMATCH DOBNOMATCH REVOKED VR-NL-0002');
  t.ok(identifiers(lines[0]).includes('VR-NL-0001'));
});

t.test('trust, rule, value set and revocation files as people save them', async (t) => {
  const hash = createHash('sha256').update(payload.v[0].ci).digest().toString('base64', 0, 16);
  const json = (value) => JSON.stringify(value, null, 2);
  const logic = { in: [{ var: 'payload.v.0.mp' }, { var: 'external.valueSets.accepted' }] };
  const clean = {
    trust: `${issuer.certificate}`,
    rules: json(rule({ Logic: logic, Description: [{ lang: 'en', desc: 'Accepted in Curaçao' }] })),
    valueSets: json({ accepted: [payload.v[0].mp] }),
    revocations: json({
      country: 'DE',
      expires: iso(NOW + DAY),
      kid: issuer.kid,
      hashType: 'UCI',
      entries: [{ hash }],
    }),
  };
  const load = (name, encode) =>
    createVerifier(
      Object.fromEntries(
        Object.entries(clean).map(([role, text]) => [role, [path.join(cwd, save(`${role} ${name}`, encode(text)))]]),
      ),
    );
  for (const how of Object.keys(savedAs(''))) {
    const verifier = await load(how, (text) => savedAs(text)[how]);
    const judgement = verifier.verify(valid, { to: 'NL' });
    t.strictSame([summary(judgement), judgement.results.at(-1).details], ['NOK REVOKED', 'Accepted in Curaçao'], how);
    await verifier.close();
  }
  await t.rejects(
    load('in Latin-1', (text) => Buffer.from(text, 'latin1')),
    /rules in Latin-1: not UTF-8/,
  );
});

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
  const child = spawn(process.execPath, args, { cwd, env: childEnv });
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([readAll(child.stderr), once(child, 'exit')]);
  t.strictSame([code, stderr], [3, '']);
});

t.test('structure mode needs neither trust nor a hash', async (t) => {
  const lax = save('lax.txt', issue(issuer, vaccination({ dn: 0 })).text);
  const { lines } = await verifyJson(['valid.txt', lax, '--mode', 'structure']);
  t.strictSame(lines.map(summary), ['OK', 'NOK SCHEMA']);
  t.notMatch(identifiers(lines[0]).join(), /HASH|SIGNATURE/);
});

t.test('the library', async (t) => {
  const verifier = await createVerifier({ trust: [path.join(cwd, 'signer.pem')] });
  for (const [options, expected] of [
    [undefined, 'OK'],
    [{ familyName: 'Lindqvist-Öhman', givenName: 'Ms Maja', dob: '1988-03-27' }, 'OK'],
    [{ givenName: 'Maja' }, 'OK'],
    [{ dob: '1988' }, 'CHK DOBNOMATCH'],
    [{ at: new Date((NOW + 400 * DAY) * 1000) }, 'NOK EXPIRED EXPIREDONDATE'],
    [{ to: 'NL' }, 'CHK NORULES'],
    [{ to: 'NL', mode: 'cryptographic' }, 'OK'],
  ]) {
    t.equal(summary(verifier.verify(valid, options)), expected, JSON.stringify(options));
  }
  t.equal(summary(verifier.verify('nonsense')), 'NOK PREFIX');
  t.match(await verifier.verifyFile(qrPng(valid)), [{ result: 'OK', payload }]);
  await t.rejects(verifier.verifyFile(blankPng()), ScanError);

  for (const options of [
    ...['2022-03-21', '2022-02-30T12:00:00Z', '', new Date(Number.NaN)].map((at) => ({ at })),
    ...['', 'QQ', 'Holland'].map((to) => ({ to })),
    ...['', '04/05/1979', '1979-02-30', '1979-13'].map((dob) => ({ dob })),
    ...['', '???', '山田'].map((givenName) => ({ givenName })),
    ...['', 'strict', 'constructor'].map((mode) => ({ mode })),
    { mode: 'structure', dob: '1988-03-27' },
    { dateOfBirth: '1970-01-01' },
    { dob: 1988 },
  ]) {
    t.throws(() => verifier.verify(valid, options), InputError, JSON.stringify(options));
  }
  for (const [sources, message] of [
    [{ trust: 'signer.pem' }, /^trust: expected array/],
    [{ revocation: ['batch.json'] }, /^revocation: is unknown/],
    [{ trust: [{ path: 'signer.pem', pinnedkey: 'key.pem' }] }, /pinnedkey: is unknown/],
  ]) {
    await t.rejects(createVerifier(sources), { name: 'InputError', message });
  }
  await verifier.close();
  t.throws(() => verifier.verify(valid), /closed/);
});
