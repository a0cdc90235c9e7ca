import { InputError } from '#shared/errors';
import type { Entry, Format } from '../format.js';
import { payloadsOf, signedPayloadsOf } from '../jws.js';
import { keyFromNumbers, signerFromKey } from '../key.js';
import { toKid, usagesFromLetters } from '../listed.js';
import { arrayOf, membersOf } from '../members.js';

type Members = Record<string, unknown>;

function toEntry(key: Members): Entry {
  const letters = key.use === 'sig' ? [] : [...String(key.use ?? '')];
  return {
    kid: key.keyId,
    read: () => signerFromKey(keyFromNumbers(key), { kid: toKid(key.keyId), usages: usagesFromLetters(letters) }),
  };
}

function entriesOf(payloads: Members[]): Entry[] {
  if (!payloads.every((payload) => 'certs' in payload || 'activeKeyIds' in payload)) {
    throw new InputError('one of its tokens is damaged, or no part of the Swiss list');
  }
  const arraysOf = (name: string) => payloads.filter((part) => name in part).map((part) => arrayOf(part[name], name));
  const updates = arraysOf('certs');
  if (!updates.length) {
    throw new InputError('these are only the Swiss active key ids: put them in the file of key updates, on a new line');
  }
  const activeIds = arraysOf('activeKeyIds');
  return updates
    .flat()
    .map(membersOf)
    .filter(({ keyId }) => activeIds.every((ids) => ids.includes(keyId)))
    .map(toEntry);
}

/** The pages of `/keys/updates`, one JWS a line. With the JWS of `/keys/list` among them, only its ids count. */
export const switzerland: Format = {
  name: 'the Swiss list',
  matches: (file) => payloadsOf(file).some((payload) => 'certs' in payload || 'activeKeyIds' in payload),
  entries: (file) => entriesOf(payloadsOf(file)),
  signedContents: (file, { key }) => ({ entries: entriesOf(signedPayloadsOf(file, key)) }),
};
