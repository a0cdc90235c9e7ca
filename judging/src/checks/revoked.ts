import { hash } from 'node:crypto';
import { entryOf, typeOf } from '#certificates/dcc/payload';
import { isObject } from '#shared/json';
import {
  type HashType,
  type RevocationLookup,
  type RevocationQuery,
  type RevocationStatus,
  worstOf,
} from '../revocation-lookup.js';
import type { Check } from './check.js';
import type { Certificate } from './open.js';
import { fixedPartOfSignature } from './signature.js';

const VERDICTS = { revoked: 'NOK', suspected: 'CHK', clear: 'OK' } as const;

export const isNotRevoked: Check = (subject) => {
  const { snapshot, issuingCountry, message, otherOrigins, now } = subject;
  if (snapshot.revocations.length === 0) return 'OK';
  const hashes = revocationHashes(subject);
  // Lists are kept by kid, so changing an unsigned kid must not lead past them.
  const origins = [{ kid: message.kid ?? '', country: issuingCountry }, ...otherOrigins];
  const statuses = origins.flatMap(({ kid, country }) =>
    snapshot.revocations.map((lookup) => ask(lookup, { country, kid, hashes, now })),
  );
  return VERDICTS[worstOf(statuses)];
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
function revocationHashes(certificate: Certificate): RevocationQuery['hashes'] {
  const { message, claims, payload, issuingCountry, otherOrigins } = certificate;
  const { ci, co } = entryOf(payload);
  // Issuers disagree on which country code goes before the identifier.
  const codes = [...new Set([issuingCountry, claims.iss, co, ...otherOrigins.map(({ country }) => country)])].filter(
    Boolean,
  );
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
