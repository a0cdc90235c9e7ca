import { writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { issue, recovery, vaccination } from '../support/certificates.js';
import { run, scratch } from '../support/command.js';
import { blankPng, qrJpeg, qrPdf, qrPng } from '../support/pictures.js';
import { savedAs } from '../support/saved-as.js';
import { CERTIFICATE, issuer } from '../wallet/holder.js';
import { CONDITIONS, keys, startStandIns } from '../wallet/stand-ins.js';

const folder = scratch();
const SOMEBODY_ELSES = issue(issuer, vaccination({}, { dob: '1960-01-01' })).text;

function file(name, content) {
  writeFileSync(path.join(folder, name), content);
  return name;
}

const submit = (args, options) => run(['submit', ...args], { cwd: folder, ...options });
const certificatesIn = (received) => received.map(({ certificate }) => certificate);

t.test('the QR code and the certificate come as text, pictures or PDFs', async (t) => {
  const { qr, received } = await startStandIns(t);
  const json = JSON.stringify(qr);
  const link = `dcc://validate?initialize=${encodeURIComponent(Buffer.from(json).toString('base64'))}`;
  const calls = [
    [link, '-'],
    [file('qr.png', qrPng(json)), file('mine.jpg', qrJpeg(CERTIFICATE))],
    [file('both.pdf', await qrPdf([[SOMEBODY_ELSES], [CERTIFICATE, { text: json, millimetres: 80 }]])), 'both.pdf'],
    ['qr.png', file('locked.pdf', await qrPdf([[CERTIFICATE]], { userPassword: '1964' })), '--password', '1964'],
    [
      file('booking.json', savedAs(JSON.stringify({ subject: '1', qr }, null, 2))['as UTF-16LE']),
      file('mine.txt', savedAs(CERTIFICATE)['with a BOM']),
    ],
  ];
  for (const args of calls) {
    t.match(await submit([...args, '--yes'], { input: CERTIFICATE }), { code: 0, stdout: /^OK: /m }, args[1]);
  }
  t.strictSame(certificatesIn(received), Array(calls.length).fill(CERTIFICATE));
});

t.test('both consents are asked, and anything but yes sends nothing', async (t) => {
  const { qr, provider, received } = await startStandIns(t);
  const recovered = issue(issuer, recovery()).text;
  const args = [JSON.stringify(qr), file('three.txt', [SOMEBODY_ELSES, CERTIFICATE, recovered].join('\n'))];

  t.match(await submit(args, { input: '\n' }), { code: 2, stdout: /Declined/ });
  t.strictSame(provider.calls, []);
  t.match(await submit(args, { input: 'y\n' }), { code: 2, stderr: /no answer on stdin/ });
  t.match(await submit(args, { input: 'y\n1\nn\n' }), { code: 2, stdout: /is cancelled/ });
  t.strictSame(provider.calls, ['/identity', '/token', '/identity', '/token', '/reject']);
  t.strictSame(received, []);

  const { code, stdout } = await submit(args, { input: 'YES\r\n9\r\n2\r\ny\r\n' });
  t.equal(code, 0);
  t.match(stdout, /Certificate 3: .*1960-01-01.*\n {2}Warning: its name or birth date/);
  t.strictSame(certificatesIn(received), [CERTIFICATE]);
});

t.test('the conditions are shown before the second consent', async (t) => {
  const { qr, lies, received } = await startStandIns(t);
  const shown = async (access) => {
    lies.access = access;
    const { stdout } = await submit([JSON.stringify(qr), CERTIFICATE], { input: 'y\nn\n' });
    return /conditions:\n(.*?)\n\n.*Send certificate 1\?/s
      .exec(stdout)[1]
      .split('\n')
      .map((line) => line.trim().replace(/ +/g, ' '));
  };
  const vc = {
    ...CONDITIONS,
    type: ['r', 'TP', 'constructor'],
    roa: 'NH',
    rod: 'DE',
    category: ['Standard', 'Hall\nMode: full'],
    validFrom: '2031-05-01T08:00:00+02:00',
    validTo: '2031-05-01T10:00:00+02:00',
    validationClock: '2030-01-01T00:00:00Z',
  };
  t.strictSame(await shown({ t: 1, vc }), [
    'Traveller: MAJA ELIN LINDQVIST OEHMAN, 1988-03-27',
    'Accepted: COVID-19 recovery, PCR test, constructor',
    'Departure: Germany (DE), 2031-05-01T08:00:00+02:00',
    'Destination: Netherlands (NL-NH), 2031-05-01T10:00:00+02:00',
    'Judged as of: 2030-01-01T00:00:00Z',
    'Categories: Standard, Hall\\u000aMode: full',
    "Mode: cryptographic (signature, validity and holder; not the destination's rules)",
  ]);
  const { validFrom, validTo } = vc;
  t.strictSame(await shown({ vc: { validFrom, validTo, validationClock: '2031-05-01T08:00:00Z', cod: 'Mars' } }), [
    'Traveller: not named',
    'Accepted: COVID-19 vaccination, COVID-19 recovery, COVID-19 test',
    `Departure: Mars, ${validFrom}`,
    `Destination: not named, ${validTo}`,
  ]);
  t.strictSame(received, []);
});

t.test("the exit code is the verdict, and strangers' words cannot drive the terminal", async (t) => {
  const { qr, lies } = await startStandIns(t);
  const clearScreen = '\u001b[2J';
  for (const [result, code] of Object.entries({ NOK: 1, CHK: 3 })) {
    lies.result = { result, results: [{ identifier: 'RULE', result, type: 'x', details: `Why${clearScreen}` }] };
    lies.confirmation = { result };
    const ended = await submit([JSON.stringify({ ...qr, consent: clearScreen }), CERTIFICATE, '-y']);
    t.match(ended, { code, stdout: `${result} RULE: Why` });
    t.notMatch(ended.stdout, clearScreen);
  }
});

t.test('allow lists and pins hold, whatever the environment says', async (t) => {
  const { qr, received } = await startStandIns(t, { tls: {} });
  const trusting = ['--ca', file('ca.pem', savedAs(keys.providerTls.pem + keys.stranger.pem)['with CR']), '--ca'];
  const rest = [CERTIFICATE, '-y', ...trusting, file('ca.der', keys.serviceTls.certificate.raw)];
  const allowing = ({ certificate }) => ['--allow-service', `127.0.0.1=${certificate.fingerprint256}`];
  const args = [JSON.stringify(qr), ...rest];

  const refused = await submit([...args, ...allowing(keys.stranger), '--allow-provider', 'ab'.repeat(32)]);
  t.match(refused, { code: 2, stdout: /not on your allow list/, stderr: /allow list does not have/ });
  t.match(await submit([...args, '--service', 'Another']), { code: 2, stderr: /--service: the choice is/ });
  t.strictSame(received, []);
  const allowed = await submit([...args, ...allowing(keys.serviceTls), '--allow-provider', qr.serviceIdentity]);
  t.equal(allowed.code, 0);
  t.notMatch(allowed.stdout, /Warning/);

  const swapped = await startStandIns(t, { tls: { service: keys.stranger } });
  const env = { NODE_TLS_REJECT_UNAUTHORIZED: '0' };
  t.match(await submit([JSON.stringify(swapped.qr), ...rest], { env }), { code: 2, stderr: /TLS certificate/ });
  t.strictSame(swapped.service.calls, []);
});

t.test('an unusable call names its cause, and nobody is called', async (t) => {
  const { qr, provider } = await startStandIns(t);
  const json = JSON.stringify(qr);
  for (const [args, stderr] of [
    [['missing.png', CERTIFICATE], /missing.png: there is no such file/],
    [[CERTIFICATE, json], /QR code comes first/],
    [[file('swapped.txt', CERTIFICATE), CERTIFICATE], /swapped.txt: holds no check-in/],
    [[file('ansi.json', Buffer.from(json, 'latin1')), CERTIFICATE], /ansi.json: is neither UTF-8/],
    [[file('cut.json', json.slice(0, -1)), CERTIFICATE], /cut.json: is not valid JSON/],
    [[json, file('blank.png', blankPng())], /blank.png: no QR code/],
    [[json, CERTIFICATE, '--allow-service', '127.0.0.1'], /--allow-service 127.0.0.1: expected/],
    [[json, CERTIFICATE, '--ca', 'swapped.txt'], /swapped.txt: is no X.509/],
  ]) {
    const ended = await submit([...args, '--yes']);
    t.match(ended, { code: 2, stderr });
    t.notMatch(ended.stderr, CERTIFICATE.slice(0, 40));
  }
  t.strictSame(provider.calls, []);
});
