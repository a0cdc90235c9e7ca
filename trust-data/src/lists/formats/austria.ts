import { Decoder } from '#bundled/cbor-x';
import { InputError } from '#shared/errors';
import { signerFromCertificate } from '../certificate.js';
import type { Entry, Format } from '../format.js';
import { arrayOf, membersOf } from '../members.js';

/** A map of one pair, or of indefinite length, whose first key is "c". */
const OPENING = /^(a1|bf)6163/;

function decode(bytes: Uint8Array): unknown {
  try {
    return new Decoder({ useRecords: false }).decode(bytes);
  } catch (cause) {
    throw new InputError('the trust list is damaged or cut short', { cause });
  }
}

function toEntry({ i, c }: Record<string, unknown>): Entry {
  const kid = i instanceof Uint8Array ? Buffer.from(i).toString('base64') : undefined;
  return {
    kid,
    read() {
      if (!(c instanceof Uint8Array)) throw new InputError('the certificate is missing');
      return signerFromCertificate(c, { kid });
    },
  };
}

/** CBOR: `{c: [{i: kid, c: certificate}]}`. Its signature is published apart. */
export const austria: Format = {
  name: "Austria's list",
  matches: ({ bytes }) => OPENING.test(Buffer.from(bytes.subarray(0, 3)).toString('hex')),
  entries: ({ bytes }) =>
    arrayOf(membersOf(decode(bytes)).c, 'c')
      .map(membersOf)
      .map(toEntry),
};
