import type { Signer } from '#judging/signer';
import { signerFromCertificate } from '../certificate.js';
import type { Format } from '../format.js';
import { keyFromNumbers, signerFromKey } from '../key.js';
import { toKid } from '../listed.js';
import { arrayOf, bytesOf, membersOf } from '../members.js';

/** Prefers the certificate: it has dates and usages, and real lists get the numbers beside it wrong. */
export function signerFromJwk(jwk: Record<string, unknown>, known: Pick<Signer, 'country' | 'usages'> = {}): Signer {
  const [certificate] = arrayOf(jwk.x5c ?? [], 'x5c');
  if (!certificate) return signerFromKey(keyFromNumbers(jwk), { ...known, kid: toKid(jwk.kid) });
  return signerFromCertificate(bytesOf(certificate, 'x5c'), { ...known, kid: jwk.kid ? toKid(jwk.kid) : undefined });
}

/** RFC 7517. */
export const jwks: Format = {
  name: 'a JWKS',
  matches: ({ json }) => 'keys' in membersOf(json),
  entries: ({ json }) =>
    arrayOf(membersOf(json).keys, 'keys')
      .map(membersOf)
      .filter(({ use }) => use !== 'enc')
      .map((jwk) => ({ kid: jwk.kid, read: () => signerFromJwk(jwk) })),
};
