import { createHash, X509Certificate } from 'node:crypto';
import { recogniseUnjudged, whyNoCertificate } from '#certificates/unjudged';
import { scanFile } from '#scanner/scan-file';
import { isCertificate } from '#scanner/text/prefix';
import { readText } from '#scanner/text/read-text';
import { InputError } from '#shared/errors';
import { isObject, parseOrUndefined } from '#shared/json';
import { decodeText } from '#shared/text';
import type { AllowedService } from '#wallet/allow-lists';
import { certificatesAmong } from '#wallet/certificates';
import { isInvitation } from '#wallet/invitation';
import { describeFailure, readInput } from '../read-input.js';

const SHA256 = /^(([0-9a-f]{2}:?){32}|[a-z0-9+/]{43}=)$/i;

/** Names the file in whatever goes wrong. */
async function readWith<Result>(file: string, parse: (bytes: Buffer) => Result | Promise<Result>): Promise<Result> {
  try {
    return await parse(await readInput(file));
  } catch (error) {
    throw new InputError(`${file === '-' ? 'stdin' : file}: ${describeFailure(error)}`);
  }
}

/** The whole answer to `POST /bookings` will do for the QR content in it. */
function unwrap(text: string): string {
  const json = parseOrUndefined(text.trim());
  return isObject(json) && isObject(json.qr) ? JSON.stringify(json.qr) : text;
}

export async function readQr(argument: string, password?: string): Promise<string> {
  if (/^\s*(\{|dcc:)/i.test(argument)) return unwrap(argument);
  // Taken for a file name, it would be repeated in the error.
  if (isCertificate(argument)) throw new InputError("the check-in's QR code comes first, then the certificate");
  if (/^https?:/i.test(argument)) throw new InputError("a web page's address is for browsers: give its QR code");
  return readWith(argument, async (bytes) => {
    // JSON may run over several lines, so a text file is first taken whole.
    const whole = unwrap(decodeText(bytes));
    const isJson = whole.trimStart().startsWith('{');
    // Otherwise the holder would be asked to agree to a garbled text.
    if (isJson && whole.includes('\ufffd')) throw new Error('is neither UTF-8 nor UTF-16: save it as UTF-8');
    if (isJson && parseOrUndefined(whole.trim()) === undefined) throw new Error('is not valid JSON');
    if (isInvitation(whole)) return whole;
    const [found, ...others] = (await scanFile(bytes, { password })).codes.filter(isInvitation);
    if (!found) throw new Error("holds no check-in's QR code or dcc://validate link");
    if (others.length) throw new Error('holds the QR codes of several check-ins: give one');
    return found;
  });
}

export async function readCertificates(argument: string, password?: string): Promise<string[]> {
  // A link holds the key to its data, and must not be repeated in an error as a file's name would be.
  if (isCertificate(argument) || recogniseUnjudged(argument)) return readText(Buffer.from(argument));
  return readWith(argument, async (bytes) => {
    const { codes, unread } = await scanFile(bytes, { password });
    if (unread) console.error(`warning: ${unread} of the file's codes or attachments could not be read`);
    const certificates = certificatesAmong(codes);
    if (!certificates.length) throw new Error(`holds no certificate: ${whyNoCertificate(codes)}`);
    return certificates;
  });
}

/** PEM, with any number of certificates, or DER. */
export const readAuthorities = (file: string): Promise<string[]> =>
  readWith(file, (bytes) => {
    const text = decodeText(bytes).replace(/\r\n?/g, '\n');
    const blocks = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [bytes];
    try {
      return blocks.map((block) => new X509Certificate(block).toString());
    } catch {
      throw new Error('is no X.509 certificate in PEM or DER');
    }
  });

export function parseAllowedService(text: string): AllowedService {
  const [, host, fingerprint = ''] = /^([^=/]+)=(.*)$/.exec(text) ?? [];
  if (host && SHA256.test(fingerprint)) return { host, fingerprint };
  throw new InputError(`--allow-service ${text}: expected a host, "=" and the SHA-256 of its TLS certificate`);
}

export function parseAllowedProvider(text: string): string {
  if (SHA256.test(text)) return text;
  if (/^https?:\/\//.test(text)) return createHash('sha256').update(text).digest('hex');
  throw new InputError(`--allow-provider ${text}: expected an identity URL or its SHA-256`);
}
