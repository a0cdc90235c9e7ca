import type { IncompleteData } from '#judging/snapshot';
import { InputError } from '#shared/errors';
import { parseTime } from '#shared/protocol/time';
import type { Entry, Format, ListFile } from '../format.js';
import { keyFromNumbers, signerFromKey } from '../key.js';
import { arrayOf, membersOf } from '../members.js';
import { isSignedBy, spellingsOf, unsigned, wronglySigned } from '../signatures.js';

/** A key of one issuer, with that issuer's revocation lists for it. */
interface ListedKey {
  iss: unknown;
  jwk: Record<string, unknown>;
  crls: Record<string, unknown>[];
}

function keysOf({ json }: ListFile): ListedKey[] {
  return arrayOf(membersOf(json).issuerInfo, 'issuerInfo').flatMap((info) => {
    const { issuer, keys, crls } = membersOf(info);
    const lists = arrayOf(crls ?? [], 'crls').map(membersOf);
    return arrayOf(keys ?? [], 'keys')
      .map(membersOf)
      .filter(({ use }) => use !== 'enc')
      .map((jwk) => ({ iss: membersOf(issuer).iss, jwk, crls: lists.filter(({ kid }) => kid === jwk.kid) }));
  });
}

const isRidList = (rids: unknown): rids is string[] =>
  Array.isArray(rids) && rids.every((rid) => typeof rid === 'string');

/** The directory vouches for a key, so its `x5c` is not read: that certificate may have ended long before the key. */
const toEntry = ({ iss, jwk, crls }: ListedKey): Entry => ({
  kid: jwk.kid,
  read() {
    if (typeof iss !== 'string' || !iss) throw new InputError('its issuer has no iss');
    if (typeof jwk.kid !== 'string' || !jwk.kid) throw new InputError('the kid is missing');
    if (jwk.crv !== 'P-256') throw new InputError('a health card needs a P-256 key');
    const revoked = crls.flatMap(({ rids }) => (isRidList(rids) ? rids : []));
    return {
      ...signerFromKey(keyFromNumbers(jwk), { kid: jwk.kid }),
      format: 'shc',
      issuer: iss,
      ...(revoked.length > 0 && { revoked }),
    };
  },
});

/** A key's `crlVersion` announces its list. Two older methods name cards by a hash of their content, which we do not compute. */
function lacksRevocations({ jwk: { crlVersion }, crls }: ListedKey): boolean {
  const isUnusable = crls.some(({ method = 'rid', rids }) => method !== 'rid' || !isRidList(rids));
  return isUnusable || (Number(crlVersion) > 0 && !crls.some(({ ctr }) => Number(ctr) >= Number(crlVersion)));
}

const incompleteIn = (file: ListFile): IncompleteData[] =>
  keysOf(file)
    .filter(lacksRevocations)
    .map(({ jwk }) => ({ data: 'revocations', kid: String(jwk.kid) }));

/** The daily snapshot of the VCI directory: the issuers of SMART Health Cards, with their keys and revocation lists. */
export const vci: Format = {
  name: 'the VCI directory',
  matches: ({ json }) => 'issuerInfo' in membersOf(json),
  entries: (file) => keysOf(file).map(toEntry),
  incomplete: incompleteIn,
  async signedContents(file, { key, readSignatureFile }) {
    if (!readSignatureFile) throw unsigned();
    const signature = await readSignatureFile();
    const messages = [file.bytes, ...spellingsOf(file.text)];
    if (!messages.some((message) => isSignedBy(key, message, signature, 'der', 'sha512'))) throw wronglySigned();
    return { entries: keysOf(file).map(toEntry), issuedAt: parseTime(String(membersOf(file.json).time)) };
  },
};
