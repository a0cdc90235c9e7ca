import { type KeyObject, X509Certificate } from 'node:crypto';
import type { EntryType } from '#certificates/dcc/payload';
import { kidOf } from '#identity/kid';
import { countryCode } from '#judging/rules/codes';
import type { Signer } from '#judging/signer';
import { InputError } from '#shared/errors';
import { signerFromKey } from './key.js';
import { toKid, usagesFromOids } from './listed.js';

/**
 * `known` is what a trust list says about the certificate. Its kid and country take precedence; its usages can only
 * narrow the certificate's. Throws InputError if the certificate is unusable.
 */
export function signerFromCertificate(der: Uint8Array, known: Partial<Signer> = {}): Signer {
  const { certificate, key } = parseCertificate(der);
  return signerFromKey(key, {
    kid: known.kid === undefined ? kidOf(der) : toKid(known.kid),
    country: countryCode(known.country) ?? countryOfSubject(certificate.subject),
    notBefore: known.notBefore ?? secondsOf(certificate.validFrom),
    notAfter: known.notAfter ?? secondsOf(certificate.validTo),
    // Despite its name, Node's `keyUsage` holds the extended key usages.
    usages: narrow(usagesFromOids(certificate.keyUsage ?? []), known.usages),
  });
}

export function parseCertificate(der: Uint8Array): { certificate: X509Certificate; key: KeyObject } {
  try {
    const certificate = new X509Certificate(der);
    return { certificate, key: certificate.publicKey };
  } catch (cause) {
    throw new InputError('the X.509 certificate is damaged', { cause });
  }
}

export function countryOfSubject(subject: unknown): string | undefined {
  return countryCode(/(?:^|(?<!\\)[,+] ?)C=([A-Za-z]{2,3})\b/m.exec(String(subject))?.[1]);
}

export function secondsOf(time: unknown): number {
  const milliseconds = Date.parse(String(time));
  if (Number.isNaN(milliseconds)) throw new InputError('a validity date cannot be read');
  return Math.floor(milliseconds / 1000);
}

function narrow(own: EntryType[] | undefined, listed: EntryType[] | undefined): EntryType[] | undefined {
  if (!own || !listed) return own ?? listed;
  const usages = own.filter((type) => listed.includes(type));
  if (!usages.length) throw new InputError('the list and the certificate have no key usage in common');
  return usages;
}
