// ICVPs and health cards through the wallet, both servers and the commands.
import { checkIn } from 'dcc-validation/wallet/node';
import t from 'tap';
import { offer } from '#wallet/certificates';
import { createIssuer, DAY, date, issue, NOW, vaccination } from '../support/certificates.js';
import { run, scratch } from '../support/command.js';
import {
  asChunks,
  asDigits,
  createCardIssuer,
  directoryOf,
  icvpDose,
  icvpPayload,
  immunization,
  issueCard,
  issueIcvp,
  productOf,
} from '../support/formats.js';
import { request } from '../support/judging.js';
import { startStack } from '../support/stack.js';
import { save } from '../trust-data/sources/support.js';
import { agreeing } from '../wallet/holder.js';

const [centre, clinic] = await Promise.all([createIssuer(), createCardIssuer()]);
const folder = scratch();
const icvpTrust = save(folder, 'centre.pem', `${centre.certificate}`);
const directory = save(folder, 'vci.json', directoryOf({ ...clinic, crl: { rids: ['gone'] } }));
const { book, statusOf, issuer } = await startStack(t, {
  service: { trust: [{ path: icvpTrust, signs: 'icvp' }, directory] },
});

const icvp = (changes) => issueIcvp(centre, icvpPayload({ v: icvpDose(changes) }));
const [yellow, card, dcc] = [icvp(), issueCard(clinic), issue(issuer, vaccination()).text];
const accept = ['yellow-fever'];

t.test('the wallet takes every carrier, and the shop learns the verdict', async (t) => {
  for (const [certificates, expected] of [
    [[dcc, yellow], 'OK'],
    [[card], 'OK'],
    [asChunks(card, 3).toReversed(), 'OK'],
    [[JSON.stringify({ verifiableCredential: [card] }, null, 1)], 'OK'],
    [[issueCard(clinic, { vc: { rid: 'gone' } })], 'NOK'],
  ]) {
    const booking = await book({ accept });
    t.equal((await checkIn(booking.qr, agreeing({ certificates }))).result, expected);
    t.equal((await statusOf(booking)).status, expected);
  }
});

t.test('the wallet sends nothing else, and says what it was given', async (t) => {
  const { qr } = await book({ accept });
  for (const [text, message] of [
    [qr.token, /begins with HC1: or shc:/],
    ['NZCP:/1/2KCE', /NZ COVID Pass/],
    [asChunks(card, 2)[0], /a part of/],
  ]) {
    await t.rejects(checkIn(qr, agreeing({ certificates: [text] })), { code: 'NO_CERTIFICATE', message });
  }
});

t.test('the wallet offers first what is most likely to count', async (t) => {
  const [unknown, tooRecent, rabies] = [{ vp: 'opaque' }, { dt: date(NOW - 2 * DAY) }, { vp: productOf('Rabies') }].map(
    icvp,
  );
  const offered = (texts, type) => offer(texts, 2, request({ type }).conditions);
  const inOrder = offered([rabies, tooRecent, unknown, yellow], accept);
  t.strictSame(
    inOrder.map(({ text, warnings }) => [text, ...warnings]),
    [[yellow], [unknown], [tooRecent], [rabies, 'WRONG_TYPE']],
  );
  t.equal(inOrder[0].summary, undefined);
  const covidCard = issueCard(clinic, { doses: [immunization('208', date(NOW - 20 * DAY))] });
  t.strictSame(
    offered([yellow, covidCard, dcc], []).map(({ text }) => text),
    [dcc, covidCard, yellow],
  );
});

t.test('submit names the disease', async (t) => {
  const { qr } = await book({ accept });
  const { code, stdout } = await run(['submit', '--yes', JSON.stringify(qr), asDigits(card)]);
  t.equal(code, 0);
  t.match(stdout, /Accepted: +yellow fever vaccination\n.*1988-03-27: yellow fever vaccination of \d{4}/s);
});

t.test('verify shows the holder, and health data only when asked', async (t) => {
  const files = [
    save(folder, 'icvp.txt', yellow),
    save(folder, 'card.txt', card),
    save(folder, 'link.txt', 'shlink:/eyJrZXkiOiJzIn0'),
  ];
  const verify = (...flags) =>
    run(['verify', ...files, '--icvp-trust', icvpTrust, '--trust', directory, ...flags], { env: { FORCE_COLOR: '' } });
  const [table, json, details, mistake] = await Promise.all([
    verify('--accept', 'polio, Yellow-Fever'),
    verify('--json', '--accept', 'polio'),
    verify('--json', '--details'),
    verify('--accept', 'cholera'),
  ]);
  t.match(
    table.stdout,
    /icvp.txt: OK\n +Format +ICVP \(WHO\)\n +Name +Maja Elin Lindqvist-Öhman.*card.txt: OK\n +Format +SMART Health Card/s,
  );
  t.match(table.stderr, /link.txt: .*only a link/);
  t.match(json.stdout, /icvp.txt","result":"NOK"/);
  t.notMatch(json.stdout, /yellow|Lindqvist/i);
  t.match(JSON.parse(details.stdout.split('\n')[0]).certificate, {
    proofs: [{ type: 'yellow-fever' }],
    payload: icvpPayload(),
  });
  t.match(mistake, { code: 2, stderr: /--accept must be .*yellow-fever/ });
});
