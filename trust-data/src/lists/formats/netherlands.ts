import { countryCode } from '#judging/rules/codes';
import type { Entry, Format } from '../format.js';
import { keyFromSpki, signerFromKey } from '../key.js';
import { toKid, usagesFromLetters } from '../listed.js';
import { arrayOf, bytesOf, jsonOrUndefined, membersOf, pairsOf } from '../members.js';

/** Copies usually come without the `{payload, signature}` envelope. */
function unwrap(json: unknown): Record<string, unknown> {
  const { payload } = membersOf(json);
  return membersOf(typeof payload === 'string' ? jsonOrUndefined(Buffer.from(payload, 'base64').toString()) : json);
}

function toEntry(kid: string, { subjectPk, keyUsage, ian }: Record<string, unknown>): Entry {
  return {
    kid,
    read: () =>
      signerFromKey(keyFromSpki(bytesOf(subjectPk, 'subjectPk')), {
        kid: toKid(kid),
        // `ian` is the state that vouches for the key; `san` can be a territory of it.
        country: countryCode(ian),
        usages: usagesFromLetters(arrayOf(keyUsage ?? [], 'keyUsage')),
      }),
  };
}

export const netherlands: Format = {
  name: 'the Dutch list',
  matches: ({ json }) => 'eu_keys' in unwrap(json),
  entries: ({ json }) =>
    pairsOf(unwrap(json).eu_keys, 'eu_keys').flatMap(([kid, keys]) =>
      [keys].flat().map((key) => toEntry(kid, membersOf(key))),
    ),
};
