import { parseCertificate, signerFromCertificate } from '../certificate.js';
import type { Entry, Format } from '../format.js';
import { bytesOf } from '../members.js';

const SEQUENCE = 0x30;

export const isDer = (bytes: Uint8Array): boolean => bytes[0] === SEQUENCE;

function certificatesIn(bytes: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  for (let rest = bytes; isDer(rest); ) {
    const { raw } = parseCertificate(rest).certificate;
    entries.push({ read: () => signerFromCertificate(raw) });
    rest = rest.subarray(raw.length);
  }
  return entries;
}

/** Binary certificates, or one as base64 without PEM's armour. */
export const der: Format = {
  name: 'a DER certificate',
  // A certificate is too long for the short form of a length, which tells it from text that begins with "0".
  matches: ({ bytes, text }) => (isDer(bytes) && (bytes[1] ?? 0) > 0x80) || /^MI[A-Za-z0-9+/\s]+=*$/.test(text),
  entries: ({ bytes, text }) => certificatesIn(isDer(bytes) ? bytes : bytesOf(text, 'the certificate')),
};
