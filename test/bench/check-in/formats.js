// Each format offline, beside the one signature check that it cannot do without.
import assert from 'node:assert/strict';
import { randomBytes, sign, verify } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { createVerifier } from 'dcc-validation/verify';
import { createIssuer, issue, TRAVELLER, vaccination } from '../../support/certificates.js';
import { scratch } from '../../support/command.js';
import {
  asDigits,
  createCardIssuer,
  directoryOf,
  icvpDose,
  icvpPayload,
  issueCard,
  issueIcvp,
} from '../../support/formats.js';
import { median, printTable, times, whole } from './figures.js';

const [WARM_UP_ROUNDS, ROUNDS, PER_ROUND] = [50, 40, 100];

/** As in the VCI directory of August 2026, where one key serves this many of the issuers. */
const [ISSUERS, SHARING_ONE_KEY] = [651, 161];

/** As certificates have it. */
const dsaEncoding = 'ieee-p1363';

function save(content) {
  const file = path.join(scratch(), 'list');
  writeFileSync(file, content);
  return file;
}

/** The card's issuer is the last of those that share its key, which is the longest search. */
async function largeDirectory(issuer) {
  const issOf = (at) => `https://clinic.example/${String(at).padStart(5, '0')}`;
  const others = await Promise.all(times(ISSUERS - SHARING_ONE_KEY, (at) => createCardIssuer(issOf(1000 + at))));
  return directoryOf(...others, ...times(SHARING_ONE_KEY - 1, (at) => ({ ...issuer, iss: issOf(at) })), issuer);
}

export async function run() {
  const [dcc, icvp, clinic] = await Promise.all([createIssuer(), createIssuer(), createCardIssuer()]);
  const signers = [save(`${dcc.certificate}`), { path: save(`${icvp.certificate}`), signs: 'icvp' }];
  const [small, large] = await Promise.all(
    [directoryOf(clinic), await largeDirectory(clinic)].map((list) =>
      createVerifier({ trust: [...signers, save(JSON.stringify(list))] }),
    ),
  );
  const dccs = times(PER_ROUND, () => issue(dcc, vaccination()).text);
  const icvps = times(PER_ROUND, (at) => issueIcvp(icvp, icvpPayload({ v: icvpDose({ bo: `B-${at}` }) })));
  const cards = times(PER_ROUND, (at) => asDigits(issueCard(clinic, { vc: { rid: `card${at}` } })));
  const signed = times(PER_ROUND, () => randomBytes(400)).map((message) => [
    message,
    sign('sha256', message, { key: dcc.key, dsaEncoding }),
  ]);
  const publicKey = { key: dcc.certificate.publicKey, dsaEncoding };

  const judging = (verifier, options) => (text) => verifier.verify(text, options).result === 'OK';
  const { familyName, givenName, dateOfBirth: dob } = TRAVELLER;
  const booked = (type) => judging(small, { familyName, givenName, dob, accept: [type] });
  const tasks = [
    [
      'node:crypto, the signature alone',
      signed,
      ([message, signature]) => verify('sha256', message, publicKey, signature),
    ],
    ['DCC', dccs, judging(small)],
    ['ICVP', icvps, judging(small)],
    ['Health card', cards, judging(small)],
    [`DCC, beside ${ISSUERS} issuers of cards`, dccs, judging(large)],
    [`Health card, among ${ISSUERS} issuers`, cards, judging(large)],
    ['DCC, with a traveller and a type', dccs, booked('v')],
    ['ICVP, with a traveller and a disease', icvps, booked('yellow-fever')],
    ['Health card, with a traveller and a disease', cards, booked('yellow-fever')],
  ].map(([name, inputs, holds]) => ({ name, inputs, holds, samples: [] }));

  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { inputs, holds, samples } of tasks) {
      const before = process.cpuUsage();
      for (const input of inputs) assert.ok(holds(input));
      const { user, system } = process.cpuUsage(before);
      if (round >= 0) samples.push((user + system) / PER_ROUND);
    }
  }
  await Promise.all([small.close(), large.close()]);

  // The host's speed drifts, so each round is compared with its own baseline.
  const relative = (samples, base) => median(samples.map((sample, round) => sample / base.samples[round])).toFixed(2);
  const rows = tasks.map(({ name, samples }) => ({
    Case: name,
    'CPU time': `${whole(median(samples))} µs`,
    'Times the signature': relative(samples, tasks[0]),
    'Times a DCC': relative(samples, tasks[1]),
  }));
  printTable('Judging one certificate offline', rows);
}
