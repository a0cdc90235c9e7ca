// What lists say about a signer, in our terms.

import { ENTRY_TYPES, type EntryType } from '#certificates/dcc/payload';
import { InputError } from '#shared/errors';
import { bytesOf } from './members.js';

const OID_ENDINGS: Record<EntryType, string> = { t: '1', v: '2', r: '3' };
/** Many real signers spell it with a stray 0. */
const USAGE_OID = /^1\.3\.6\.1\.4\.1\.(?:0\.)?1847\.2021\.1\.([123])$/;

/** Kids are compared as padded standard base64. They need not be eight bytes, nor a hash. */
export function toKid(value: unknown): string {
  const kid = bytesOf(value, 'the kid').toString('base64');
  if (!kid) throw new InputError('the kid is empty');
  return kid;
}

/** Without any DCC key usage, a signer may sign anything. */
export function usagesFromOids(oids: unknown[]): EntryType[] | undefined {
  const endings = oids.map((oid) => USAGE_OID.exec(String(oid))?.[1]);
  const usages = ENTRY_TYPES.filter((type) => endings.includes(OID_ENDINGS[type]));
  return usages.length ? usages : undefined;
}

/** No letters mean no restriction; only letters that we do not know mean that it is no DCC signer. */
export function usagesFromLetters(letters: unknown[]): EntryType[] | undefined {
  if (!letters.length) return undefined;
  const known = letters.map((letter) => String(letter).toLowerCase());
  const usages = ENTRY_TYPES.filter((type) => known.includes(type));
  if (!usages.length) throw new InputError('it may sign no vaccination, test or recovery');
  return usages;
}
