import { deflateRawSync, deflateSync } from 'node:zlib';
import t from 'tap';
import { judge } from '#judging/judge';
import { createIssuer, NOW } from '../../support/certificates.js';
import {
  asChunks,
  asDigits,
  cardClaims,
  createCardIssuer,
  issueCard,
  patient,
  signCard,
} from '../../support/formats.js';
import { failures, request, signerOf, snapshotOf, verdictOn } from '../../support/judging.js';

const [clinic, pharmacy, state] = await Promise.all([
  createCardIssuer(),
  createCardIssuer('https://pharmacy.example'),
  createIssuer(),
]);
const branch = {
  ...clinic.signer,
  issuer: 'https://branch.example',
  revoked: ['gone', `renewed.${NOW - 100}`, `twice.${NOW - 100}`],
};
const signers = [clinic.signer, branch, { ...clinic.signer, revoked: ['twice'] }, pharmacy.signer, signerOf(state)];
const snapshot = snapshotOf({ signers });
const verdict = (text, changes, trust = snapshot) => verdictOn(text, trust, { type: ['yellow-fever'], ...changes });

const card = issueCard(clinic);
const json = JSON.stringify(cardClaims(clinic));
const withJson = (text) => signCard(clinic, deflateRawSync(text));
const named = (...name) => issueCard(clinic, { patients: [patient({ name })] });
const [{ family, given }] = patient().name;

const CASES = {
  OK: {
    'a JWS': card,
    digits: ` ${asDigits(card)}\r\n`,
    'a prefix in capitals': asDigits(card).toUpperCase(),
    'one chunk of one': asChunks(card, 1)[0],
    'another issuer that lists the key': issueCard(clinic, { iss: branch.issuer }),
    'times in milliseconds': issueCard(clinic, { nbf: (NOW - 60) * 1000, exp: (NOW + 60) * 1000 }),
    'a second name': named({ family: 'Berg', given }, { family, given }),
    'a name as text': named({ text: `${given.join(' ')} ${family}` }),
    'an id that only starts like a revoked one': issueCard(clinic, { vc: { rid: 'gone2' } }),
    'issued when its revocation ends': issueCard(clinic, { nbf: NOW - 100, vc: { rid: 'renewed' } }),
  },
  'NOK PREFIX:NOK': { 'a chunk': asChunks(card, 2)[0], 'another token': issueCard(clinic, {}, { zip: undefined }) },
  'NOK JWS:NOK': {
    'an odd number of digits': `${asDigits(card)}1`,
    'a letter among the digits': asDigits(card).replace('56', '5x'),
    'no signature': card.replace(/[^.]+$/, ''),
    'a fourth part': `${card}.AAAA`,
    'a critical extension': issueCard(clinic, {}, { crit: ['b64'] }),
    'too long a text': `shc:/${'56'.repeat(5e6)}`,
  },
  'NOK KID:NOK': {
    "another issuer's key": issueCard(pharmacy, { iss: clinic.iss }),
    'a slash after iss': issueCard(clinic, { iss: `${clinic.iss}/` }),
    "a DCC signer's key": issueCard({ ...state, iss: clinic.iss }),
    'no kid': issueCard(clinic, {}, { kid: undefined }),
  },
  'NOK SIGNATURE:NOK': {
    'another key under the kid': issueCard({ ...clinic, key: pharmacy.key }),
    'another algorithm': issueCard(clinic, {}, { alg: 'none' }),
    'a bomb, which is not inflated unsigned': signCard(
      { ...clinic, key: pharmacy.key },
      deflateRawSync(Buffer.alloc(1e7)),
    ),
  },
  'NOK COMPRESSION:NOK': { zlib: signCard(clinic, deflateSync(json)), 'over 64 KiB': withJson(json.padEnd(65_537)) },
  'NOK SCHEMA:NOK': {
    'no JSON': withJson(json.slice(1)),
    'deep JSON': withJson(json.replace('{', `{"deep":${'['.repeat(20_000)}${']'.repeat(20_000)},`)),
    'no patient': issueCard(clinic, { patients: [] }),
    'two patients': issueCard(clinic, { patients: [patient(), patient()] }),
    'only a nickname': named({ use: 'nickname', family, given }),
    'another type': issueCard(clinic, { vc: { type: ['VerifiableCredential'] } }),
    'no nbf': issueCard(clinic, { nbf: undefined }),
    'exp as text': issueCard(clinic, { exp: '2001-01-01' }),
    'a list as its id': issueCard(clinic, { vc: { rid: ['gone'] } }),
  },
  'NOK REVOKED:NOK': {
    'an id that another issuer of the key lists': issueCard(clinic, { vc: { rid: 'gone' } }),
    'issued a moment before the time': issueCard(clinic, { nbf: NOW - 100.001, vc: { rid: 'renewed' } }),
    'listed with and without a time': issueCard(clinic, { nbf: NOW - 5, vc: { rid: 'twice' } }),
  },
  'NOK EXPIRED:NOK EXPIREDONDATE:NOK': { 'past exp': issueCard(clinic, { exp: NOW - 1 }) },
  'NOK NOTVALIDYET:NOK': { 'before nbf': issueCard(clinic, { nbf: NOW + 3600 }) },
  'NOK WRONGCERT:NOK': {
    'a laboratory result': issueCard(clinic, { doses: [{ resourceType: 'Observation', status: 'completed' }] }),
  },
  'NOK GNTNOTMATCH:NOK': {
    'names that match only if mixed': named({ family, given: ['Tove'] }, { family: 'Berg', given }),
  },
};

for (const [expected, cases] of Object.entries(CASES)) {
  t.test(expected, async (t) => {
    for (const [name, text] of Object.entries(cases)) t.equal(verdict(text), expected, name);
  });
}

t.test("states' revocations say nothing about a card, but its own key's missing ones do", async (t) => {
  const states = { revocations: [() => 'revoked'], incomplete: [{ data: 'revocations', country: 'DE' }] };
  t.equal(verdict(card, {}, snapshotOf({ signers, ...states })), 'OK');
  t.equal(
    verdict(card, {}, snapshotOf({ signers, incomplete: [{ data: 'revocations', kid: clinic.kid }] })),
    'CHK INCOMPLETE:CHK',
  );
});

t.test('what is not judged is refused by name, in the language asked for', async (t) => {
  for (const [text, reason] of [
    ['shlink:/eyJ1cmwiOiJodHRwczovL2V4YW1wbGUub3JnIn0', /nur ein Link/],
    ['https://viewer.example/#shlink:/eyJ1cmwiOiIifQ', /nur ein Link/],
    [asChunks(card, 3)[1], /nur ein Teil/],
    ['NZCP:/1/2KCEVIQEIVVWK6', /Format NZ COVID Pass/],
    ['{"data":{"hdr":{"t":"icao.vacc","v":1}}}', /Format ICAO VDS-NC/],
    ['{"@context":["https://cowin.gov.in/credentials/vaccination/v1"]}', /Format DIVOC/],
    [`PK\x03\x04${'\n'.repeat(26)}certificate.json`, /Format DIVOC/],
    ['openid4vp://authorize?request_uri=x', /Format OpenID4VP/],
    ['constructor', /nicht der QR-Code/],
  ]) {
    t.match(failures(judge(text, request({ lang: 'de' }), snapshot)), [{ identifier: 'PREFIX', details: reason }]);
  }
});
