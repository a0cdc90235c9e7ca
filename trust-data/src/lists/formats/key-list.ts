import { countryCode } from '#judging/rules/codes';
import type { Format } from '../format.js';
import { keyFromSpki, signerFromKey } from '../key.js';
import { toKid } from '../listed.js';
import { arrayOf, bytesOf, membersOf } from '../members.js';

/** `[{kid, publicKey}]`, as the NHS publishes it. */
export const keyList: Format = {
  name: 'a list of bare keys',
  matches: ({ json }) => Array.isArray(json) && json.some((item) => 'publicKey' in membersOf(item)),
  entries: ({ json }) =>
    arrayOf(json, 'the list')
      .map(membersOf)
      .map(({ kid, publicKey, country }) => ({
        kid,
        read: () =>
          signerFromKey(keyFromSpki(bytesOf(publicKey, 'publicKey')), {
            kid: toKid(kid),
            country: countryCode(country),
          }),
      })),
};
