import { countryCode } from '#judging/rules/codes';
import type { Entry, Format } from '../format.js';
import { payloadsOf, signedPayloadsOf } from '../jws.js';
import { usagesFromOids } from '../listed.js';
import { arrayOf, membersOf, pairsOf } from '../members.js';
import { signerFromJwk } from './jwks.js';

function countryEntries([country, list]: [string, unknown]): Entry[] {
  const { keys, eku } = membersOf(list);
  return arrayOf(keys, `keys of ${country}`)
    .map(membersOf)
    .map((jwk) => ({
      kid: jwk.kid,
      read: () =>
        signerFromJwk(jwk, {
          country: countryCode(country),
          usages: usagesFromOids(arrayOf(membersOf(eku)[String(jwk.kid)] ?? [], 'eku')),
        }),
    }));
}

const entriesOf = (payload: Record<string, unknown>): Entry[] =>
  pairsOf(payload.dsc_trust_list, 'dsc_trust_list').flatMap(countryEntries);

/** A JWS with a JWKS for each country. */
export const sweden: Format = {
  name: "Sweden's list",
  matches: (file) => payloadsOf(file).some((payload) => 'dsc_trust_list' in payload),
  entries: (file) => payloadsOf(file).flatMap(entriesOf),
  signedEntries: (file, { key }) => signedPayloadsOf(file, key).flatMap(entriesOf),
  expires: (file) =>
    payloadsOf(file)
      .flatMap(({ exp }) => (typeof exp === 'number' ? exp : []))
      .sort((a, b) => a - b)[0],
};
