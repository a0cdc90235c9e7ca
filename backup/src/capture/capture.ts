import { sha256 } from '@noble/hashes/sha2.js';
import { strToU8, zipSync } from 'fflate';
import { toBase64, toHex } from '#certificates/bytes';
import { isHealthCard } from '#certificates/shc/carriers';
import { openCertificate } from '../certificate-text.js';
import { type Message, splitHcert, splitHealthCard } from './message.js';

const README = `An anonymous copy of a health certificate, made by dcc-validation.
It follows level 1 of the eHealth Network's Anomaly Capture Process. No signature was checked.

payload.json     The payload, or null if it cannot be decoded. Names, the date of birth (but for its year),
                 identifiers and unknown members are masked. Medical details and their dates are not.
payload-sha.bin  The SHA-256 of the real payload, as it was signed.
payload-sha.txt  The same in hexadecimal.
QR.base64        The signed message (COSE, or a health card's JWS) with each byte of its payload set to "X".
                 If its header or its encoding is unusual, more of it is overwritten, since it could hold anything.
VERSION.txt      The version of this format.

A masked character shows only its Unicode category:
  x lower case   X upper case   M modifier letter   R other letter   S spacing mark   s other mark
  9 ASCII digit  8 other digit  1 letter number     2 other number   = dash           Q quote or bracket
  ! punctuation  @ symbol       _ space             N line separator ? anything else
Hyphens, full stops, commas and plain spaces stay. In "ci", letters and digits are X.
`;

const toJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
const readmeOf = ({ claims }: Message): string =>
  claims
    ? `${README}\nThe claims around the payload (1 issuer, 4 expiry, 6 time of issue):\n${toJson(claims)}`
    : README;

/**
 * An anonymous copy of a certificate as a ZIP file, to send to whoever looks into its fault. Its signature and its
 * content may be wrong. Throws InputError if the text holds no signed message at all.
 *
 * @example
 * await writeFile('capture.zip', capture('HC1:6BF…'));
 */
export function capture(text: string): Uint8Array<ArrayBuffer> {
  openCertificate(text);
  const code = text.trim();
  const message = isHealthCard(code) ? splitHealthCard(code) : splitHcert(code);
  const hash = sha256(message.content);
  const files = {
    'VERSION.txt': strToU8('1.00'),
    'README.txt': strToU8(readmeOf(message)),
    'payload.json': strToU8(toJson(message.payload)),
    'payload-sha.bin': hash,
    'payload-sha.txt': strToU8(toHex(hash)),
    'QR.base64': strToU8(toBase64(message.blanked)),
  };
  // A few kilobytes are not worth compressing.
  return zipSync(files, { level: 0 }) as Uint8Array<ArrayBuffer>;
}
