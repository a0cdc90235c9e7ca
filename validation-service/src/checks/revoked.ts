import { hash } from 'node:crypto';
import { isObject } from '#shared/hcert/json';
import { entryOf, typeOf } from '#shared/hcert/payload';
import type { HashType, RevocationLookup, RevocationQuery, RevocationStatus } from '../revocation/lookup.js';
import type { Check } from './check.js';
import type { Certificate } from './open.js';
import { fixedPartOfSignature } from './signature.js';

export const isNotRevoked: Check = (subject) => {
  const { snapshot, issuingCountry: country, message, now } = subject;
  if (snapshot.revocations.length === 0) return 'OK';
  const query = { country, kid: message.kid ?? '', hashes: revocationHashes(subject), now };
  const statuses = snapshot.revocations.map((lookup) => ask(lookup, query));
  if (statuses.includes('revoked')) return 'NOK';
  return statuses.includes('suspected') ? 'CHK' : 'OK';
};

/** A list that cannot be read clears nobody. */
function ask(lookup: RevocationLookup, query: RevocationQuery): RevocationStatus {
  try {
    return lookup(query);
  } catch {
    return 'suspected';
  }
}

/** Every hash under which an issuer may have listed the certificate. */
export function revocationHashes(certificate: Certificate): RevocationQuery['hashes'] {
  const { message, claims, payload, issuingCountry } = certificate;
  const { ci, co } = entryOf(payload);
  // Issuers disagree on which country code goes before the identifier.
  const codes = [...new Set([issuingCountry, claims.iss, co])].filter(Boolean);
  const hashes = [entry('SIGNATURE', fixedPartOfSignature(message))];
  for (const identifier of new Set([ci, untrimmedIdentifier(certificate) ?? ci])) {
    hashes.push(entry('UCI', identifier), ...codes.map((code) => entry('COUNTRYCODEUCI', code + identifier)));
  }
  return hashes;
}

const entry = (type: HashType, input: string | Uint8Array) => ({
  type,
  hash: hash('sha256', input, 'buffer').subarray(0, 16),
});

/** An issuer who leaves a space around `ci` may well hash it too. */
function untrimmedIdentifier({ claims: { written }, payload }: Certificate): string | undefined {
  const entries = isObject(written) && written[typeOf(payload)];
  const ci = Array.isArray(entries) && entries.find(isObject)?.ci;
  return typeof ci === 'string' ? ci : undefined;
}
