import { FORMATS } from '#certificates/credential';
import { sha256 } from '#crypto';
import {
  HASH_BYTES,
  type HashType,
  type RevocationLookup,
  type RevocationQuery,
  type RevocationStatus,
  worstOf,
} from '../revocation-lookup.js';
import { type Check, okIf } from './check.js';
import type { Certificate } from './open.js';

const VERDICTS = { revoked: 'NOK', suspected: 'CHK', clear: 'OK' } as const;

export const isNotRevoked: Check = (subject) =>
  FORMATS[subject.credential.format].isRevokedInBatches ? isInNoBatch(subject) : isNotRevokedBySigner(subject);

const isNotRevokedBySigner: Check = ({ credential: { identifiers, issuedAt }, signer }) =>
  okIf(identifiers.every((identifier) => (signer?.revokedBefore(identifier) ?? issuedAt) <= issuedAt));

const isInNoBatch: Check = (subject) => {
  const { snapshot, origin, otherOrigins, now } = subject;
  if (snapshot.revocations.length === 0) return 'OK';
  const hashes = revocationHashes(subject);
  // Lists are kept by kid, so changing an unsigned kid must not lead past them.
  const statuses = [origin, ...otherOrigins].flatMap(({ kid, country }) =>
    snapshot.revocations.map((lookup) => ask(lookup, { country, kid, hashes, now })),
  );
  return VERDICTS[worstOf(statuses)];
};

/** If a list cannot be read, the certificate may be on it. */
function ask(lookup: RevocationLookup, query: RevocationQuery): RevocationStatus {
  try {
    return lookup(query);
  } catch {
    return 'suspected';
  }
}

/** Every hash under which an issuer may have listed the certificate. */
function revocationHashes({
  credential,
  origin,
  otherOrigins,
  fixedSignature,
}: Certificate): RevocationQuery['hashes'] {
  // Issuers disagree on which country code goes before the identifier.
  const countries = [
    origin.country,
    credential.issuer,
    credential.country,
    ...otherOrigins.map(({ country }) => country),
  ];
  const codes = [...new Set(countries)].filter(Boolean);
  const hashes = [entry('SIGNATURE', fixedSignature)];
  for (const identifier of credential.identifiers) {
    hashes.push(entry('UCI', identifier), ...codes.map((code) => entry('COUNTRYCODEUCI', code + identifier)));
  }
  return hashes;
}

const entry = (type: HashType, input: string | Uint8Array) => ({ type, hash: sha256(input).subarray(0, HASH_BYTES) });
