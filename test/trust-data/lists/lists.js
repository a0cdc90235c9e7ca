// Two signers, and what it takes to write them into lists.
import { createHash, sign } from 'node:crypto';
import { readTrustList } from '#trust-data/lists/read';
import { createIssuer } from '../../support/certificates.js';

export const OID = '1.3.6.1.4.1.1847.2021.1';
const dates = { notBefore: new Date('2021-05-01T00:00:00Z'), notAfter: new Date('2023-05-01T12:00:00Z') };

export const ec = await createIssuer({ country: 'DE', usages: [`${OID}.2`, `${OID}.3`], ...dates });
export const rsa = await createIssuer({ country: 'CH', keyType: 'rsa', ...dates });
export const both = [ec, rsa];

export const rawOf = ({ certificate }) => certificate.raw.toString('base64');
export const spkiOf = ({ certificate }) =>
  certificate.publicKey.export({ type: 'spki', format: 'der' }).toString('base64');
export const numbersOf = ({ certificate }) => certificate.publicKey.export({ format: 'jwk' });

/** The signer that a list should give: from a bare key, and from the certificate. */
export const bare = (issuer) => ({ kid: issuer.kid, publicKey: spkiOf(issuer) });
export const full = (issuer) => ({
  ...bare(issuer),
  country: issuer.country,
  notBefore: 1619827200,
  notAfter: 1682942400,
  ...(issuer === ec && { usages: ['v', 'r'] }),
});

export const gatewayItem = (issuer, changes) => ({
  kid: issuer.kid,
  country: issuer.country,
  certificateType: 'DSC',
  thumbprint: createHash('sha256').update(issuer.certificate.raw).digest('hex'),
  rawData: rawOf(issuer),
  ...changes,
});

export const didMethod = (issuer, participant, domain = 'DCC', usage = 'DSC') => ({
  id: `did:web:example.org:v2:trustlist:${domain}:${participant}:${usage}#${issuer.kid}`,
  publicKeyJwk: { kty: 'EC', crv: 'UNKNOWN CURVE', kid: issuer.kid, x5c: [rawOf(issuer)] },
  domain: { code: `#${domain}` },
  participant: { code: `#${participant}` },
  keyusage: { code: `#${usage}` },
});

export const swedishPayload = (changes) => ({
  dsc_trust_list: Object.fromEntries(both.map((one) => [one.country, { keys: [{ kid: one.kid, x5c: [rawOf(one)] }] }])),
  ...changes,
});

export function swissKey(issuer, use = 'sig') {
  const { crv = null, ...numbers } = numbersOf(issuer);
  const padded = (name) =>
    numbers[name] ? Buffer.from([0, ...Buffer.from(numbers[name], 'base64')]).toString('base64') : null;
  return { keyId: issuer.kid, use, crv, x: padded('x'), y: padded('y'), n: padded('n'), e: padded('e') };
}

export const signature = ({ key }, text) => sign('sha256', Buffer.from(text), { key, dsaEncoding: 'ieee-p1363' });

export function jws(signer, payload) {
  const header = { alg: signer === rsa ? 'RS256' : 'ES256' };
  const input = [header, payload].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${input}.${signature(signer, input).toString('base64url')}`;
}

export function germanList(signer, issuers = both) {
  const body = JSON.stringify({ certificates: issuers.map((issuer) => gatewayItem(issuer)) }, null, 1);
  return `${signature(signer, body).toString('base64')}\n${body}`;
}

export const toText = (list) => (typeof list === 'string' ? list : JSON.stringify(list, null, 1));
export const read = (list, options) =>
  readTrustList(list instanceof Uint8Array ? list : Buffer.from(toText(list)), options);
