// Certificates of the states' own issuers, through the wallet library, both servers and the encryption.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { checkIn } from 'dcc-validation/wallet';
import t from 'tap';
import { rule } from '../support/certificates.js';
import { corpus, needsCorpus } from '../support/needs.js';
import { startStack } from '../support/stack.js';

/** The file, and its verdict at its own clock in a country that asks for a completed course. */
const CASES = [
  ['DE/1', 'OK'],
  ['DE/2', 'OK'],
  ['DE/3', 'OK'],
  ['AT/1', 'CHK VR-NL-0001'],
  ['AT/2', 'OK'],
  ['CH/1', 'OK'],
  ['CH/2', 'OK'],
  ['CH/3', 'OK'],
];

t.test('DE, AT and the RSA-signed CH', needsCorpus, async (t) => {
  const read = (name) =>
    JSON.parse(readFileSync(path.join(corpus, 'dgc-testdata', `${name.replace('/', '/2DCode/raw/')}.json`)));
  const toPem = ([name]) =>
    `-----BEGIN CERTIFICATE-----\n${read(name).TESTCTX.CERTIFICATE}\n-----END CERTIFICATE-----\n`;
  const stack = await startStack(t, {
    service: (_, save) => ({
      trust: [save('states.pem', CASES.map(toPem).join(''))],
      rules: [save('since-2021.json', rule({ ValidFrom: '2021-01-01T00:00:00Z' }))],
    }),
  });

  async function verdictOf(name, changes) {
    const {
      PREFIX: text,
      JSON: { nam, dob },
      TESTCTX,
    } = read(name);
    const traveller = { familyName: nam.fn, givenName: nam.gn, dateOfBirth: dob };
    const booking = await stack.book({
      traveller,
      trip: { departure: null, arrival: TESTCTX.VALIDATIONCLOCK },
      ...changes,
    });
    const consents = { agreeToStart: () => true, agreeToSend: ({ certificates: [only] }) => only };
    const { result, results } = await checkIn(booking.qr, { certificates: [text], ...consents });
    t.equal((await stack.statusOf(booking)).status, result);
    return [result, ...results.map(({ identifier }) => identifier)].join(' ');
  }

  for (const [name, expected] of CASES) t.equal(await verdictOf(name), expected, name);
  const twin = { familyName: 'Studer', givenName: 'Marina', dateOfBirth: '1964-03-14' };
  t.equal(await verdictOf('CH/1', { traveller: twin }), 'NOK GNTNOTMATCH');
  t.match(await verdictOf('DE/1', { trip: {} }), /^NOK EXPIRED /, 'today');
});
