import type { Signer } from '#judging/signer';
import { countryOfSubject, secondsOf, signerFromCertificate } from '../certificate.js';
import type { Format } from '../format.js';
import { keyFromSpki, signerFromKey } from '../key.js';
import { toKid } from '../listed.js';
import { bytesOf, membersOf, pairsOf } from '../members.js';

const withoutArmour = (text: unknown): string => String(text ?? '').replace(/-----[A-Z ]+-----/g, '');

/** Each value is a certificate or a bare key, in base64 twice over. */
function readOfficial(kid: string, value: unknown): Signer {
  const der = bytesOf(withoutArmour(bytesOf(value, 'the value').toString()), 'the decoded value');
  try {
    return signerFromKey(keyFromSpki(der), { kid: toKid(kid) });
  } catch {
    return signerFromCertificate(der, { kid });
  }
}

function readCopied(kid: string, { publicKeyPem, subject, notBefore, notAfter }: Record<string, unknown>): Signer {
  return signerFromKey(keyFromSpki(bytesOf(withoutArmour(publicKeyPem), 'publicKeyPem')), {
    kid: toKid(kid),
    country: countryOfSubject(subject),
    notBefore: notBefore ? secondsOf(notBefore) : undefined,
    notAfter: notAfter ? secondsOf(notAfter) : undefined,
  });
}

export const france: Format = {
  name: "France's list",
  matches: ({ json }) => 'certificatesDCC' in membersOf(json),
  entries: ({ json }) =>
    pairsOf(membersOf(json).certificatesDCC, 'certificatesDCC').map(([kid, value]) => ({
      kid,
      read: () => readOfficial(kid, value),
    })),
};

/** The widely copied file of the Sanipasse app: kid → key and dates. */
export const sanipasse: Format = {
  name: "Sanipasse's list",
  matches: ({ json }) => Object.values(membersOf(json)).some((value) => 'publicKeyPem' in membersOf(value)),
  entries: ({ json }) =>
    pairsOf(json, 'the list').map(([kid, value]) => ({ kid, read: () => readCopied(kid, membersOf(value)) })),
};
