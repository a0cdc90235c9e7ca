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
  signedContents(file, { key }) {
    const payloads = signedPayloadsOf(file, key);
    const earliest = (claim: string) =>
      payloads
        .map((payload) => payload[claim])
        .filter((time) => typeof time === 'number')
        .sort((a, b) => a - b)[0];
    return { entries: payloads.flatMap(entriesOf), issuedAt: earliest('iat'), expires: earliest('exp') };
  },
};
