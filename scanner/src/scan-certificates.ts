import { whyNoCertificate } from '#certificates/unjudged';
import { InputError } from '#shared/errors';
import { ScanError } from './errors.js';
import { type Scan, type ScanOptions, scanFile } from './scan-file.js';
import { isCertificate } from './text/prefix.js';

/** As `scanFile`, but keeps only the certificates among the codes, and throws ScanError if there is none. */
export async function scanCertificates(bytes: Uint8Array, { password }: ScanOptions): Promise<Scan> {
  if (!(bytes instanceof Uint8Array)) throw new InputError("expected a file's bytes, as a Uint8Array");
  if (typeof (password ?? '') !== 'string') throw new InputError('password must be text');
  const { codes, unread } = await scanFile(bytes, { password });
  const certificates = codes.filter(isCertificate);
  if (certificates.length) return { codes: certificates, unread };
  const cause = unread ? 'one of its QR codes is too blurred or damaged to read' : whyNoCertificate(codes);
  throw new ScanError('NO_CODE', `no certificate in it: ${cause}`);
}
