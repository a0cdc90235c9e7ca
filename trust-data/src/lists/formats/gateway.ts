import { createHash } from 'node:crypto';
import { countryCode } from '#judging/rules/codes';
import type { Signer } from '#judging/signer';
import { InputError } from '#shared/errors';
import { signerFromCertificate } from '../certificate.js';
import type { Entry, Format } from '../format.js';
import { toKid } from '../listed.js';
import { arrayOf, bytesOf, membersOf } from '../members.js';

type Item = Record<string, unknown>;

/** The gateway lists its other certificates too, and a withdrawn signer with `rawData: null`. */
const isLiveSigner = ({ certificateType, rawData }: Item): boolean =>
  String(certificateType ?? 'DSC').toUpperCase() === 'DSC' && rawData !== null;

/** Hex that was printed from a number lacks its leading zeros. */
export const hasThumbprint = (der: Uint8Array, thumbprint: unknown): boolean =>
  String(thumbprint).toLowerCase().padStart(64, '0') === createHash('sha256').update(der).digest('hex');

function readItem({ kid, country, rawData, thumbprint }: Item): Signer {
  const der = bytesOf(rawData, 'rawData');
  if (thumbprint && !hasThumbprint(der, thumbprint)) {
    throw new InputError('the certificate does not match its thumbprint');
  }
  return signerFromCertificate(der, { kid: kid ? toKid(kid) : undefined, country: countryCode(country) });
}

export const gatewayEntries = (items: unknown): Entry[] =>
  arrayOf(items, 'the list of certificates')
    .map(membersOf)
    .filter(isLiveSigner)
    .map((item) => ({ kid: item.kid, read: () => readItem(item) }));

/** The answer to `GET /trustList`, saved to a file. */
export const gateway: Format = {
  name: "the gateway's list",
  matches: ({ json }) => Array.isArray(json) && (!json.length || json.some((item) => 'rawData' in membersOf(item))),
  entries: ({ json }) => gatewayEntries(json),
};
