// ICVPs, SMART Health Cards and their trust lists, for the same traveller as the DCCs in certificates.js.
import { createHash, createPublicKey, sign } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { generateKey } from '#identity/self-signed';
import { DAY, date, iso, NOW, TRAVELLER } from './certificates.js';
import { build, claimsOf, numbered } from './cose.js';

const { familyName, givenName, dateOfBirth } = TRAVELLER;
const RECENTLY = date(NOW - 60 * DAY);

/** A product id of 2025. */
export const productOf = (type) => `${type}Product${'5e'.repeat(16)}`;

/** By default, a yellow fever dose in the shape of 2025. */
export const icvpDose = (changes) => ({
  vp: productOf('YellowFever'),
  dt: RECENTLY,
  bo: 'B-204',
  cn: 'Sample clinician',
  ...changes,
});
export const icvpPayload = (changes) => ({
  n: `${givenName} ${familyName}`,
  dob: dateOfBirth,
  v: icvpDose(),
  ...changes,
});
export const icvpClaims = (payload = icvpPayload(), changes = {}) =>
  claimsOf(null, { 4: NOW + 300 * DAY, '-260': numbered({ '-6': payload }), ...changes });
export const issueIcvp = (issuer, payload, claims) => build(issuer, { claims: icvpClaims(payload, claims) });

/** WHO's table of the product ids of 2026, from an object of id → type. */
export const conceptMapOf = (types) => ({
  resourceType: 'ConceptMap',
  id: 'PreQualProductToVaccineType',
  group: [
    {
      element: Object.entries(types).map(([code, type]) =>
        type ? { code, target: [{ code: type }] } : { code, noMap: true },
      ),
    },
  ],
});

export async function createCardIssuer(iss = 'https://clinic.example/cards') {
  const key = await generateKey('ec');
  const spki = createPublicKey(key).export({ type: 'spki', format: 'der' });
  const [x, y] = [spki.subarray(-64, -32), spki.subarray(-32)].map((half) => half.toString('base64url'));
  const numbers = { crv: 'P-256', kty: 'EC', x, y };
  const kid = createHash('sha256').update(JSON.stringify(numbers)).digest('base64url');
  return {
    iss,
    key,
    kid,
    jwk: { ...numbers, kid },
    signer: { kid, publicKey: spki.toString('base64'), format: 'shc', issuer: iss },
  };
}

/** The VCI directory's snapshot. An issuer may have the revocation list `crl`, and a `crlVersion`. */
export const directoryOf = (...issuers) => ({
  time: iso(NOW - DAY),
  issuerInfo: issuers.map(({ iss, kid, jwk, crl, crlVersion }) => ({
    issuer: { iss },
    keys: [{ ...jwk, crlVersion }],
    crls: crl && [{ kid, method: 'rid', ctr: 1, ...crl }],
  })),
});

export const patient = (changes) => ({
  resourceType: 'Patient',
  name: [{ family: familyName, given: givenName.split(' ') }],
  birthDate: dateOfBirth,
  ...changes,
});

/** By default, against yellow fever. */
export const immunization = (code = '37', occurrenceDateTime = RECENTLY, changes = {}) => ({
  resourceType: 'Immunization',
  status: 'completed',
  vaccineCode: { coding: [code].flat().map((each) => ({ system: 'http://hl7.org/fhir/sid/cvx', code: each })) },
  patient: { reference: 'resource:0' },
  occurrenceDateTime,
  ...changes,
});

export function cardClaims({ iss }, { doses = [immunization()], patients = [patient()], vc, ...claims } = {}) {
  const entry = [...patients, ...doses].map((resource, at) => ({ fullUrl: `resource:${at}`, resource }));
  const credentialSubject = { fhirVersion: '4.0.1', fhirBundle: { resourceType: 'Bundle', type: 'collection', entry } };
  return {
    iss,
    nbf: NOW - DAY + 0.5,
    vc: { type: ['https://smarthealth.cards#health-card'], credentialSubject, ...vc },
    ...claims,
  };
}

/** Signs any bytes as a card's payload. */
export function signCard({ key, kid }, payload, header) {
  const parts = [JSON.stringify({ zip: 'DEF', alg: 'ES256', kid, ...header }), payload];
  const signed = parts.map((part) => Buffer.from(part).toString('base64url')).join('.');
  return `${signed}.${sign('sha256', Buffer.from(signed), { key, dsaEncoding: 'ieee-p1363' }).toString('base64url')}`;
}

export const issueCard = (issuer, changes, header) =>
  signCard(issuer, deflateRawSync(JSON.stringify(cardClaims(issuer, changes))), header);

const digitsOf = (text) => text.replace(/./g, (character) => String(character.charCodeAt(0) - 45).padStart(2, '0'));

export const asDigits = (jws) => `shc:/${digitsOf(jws)}`;

export function asChunks(jws, count) {
  const edge = (at) => Math.floor((at * jws.length) / count);
  return Array.from(
    { length: count },
    (_, at) => `shc:/${at + 1}/${count}/${digitsOf(jws.slice(edge(at), edge(at + 1)))}`,
  );
}
