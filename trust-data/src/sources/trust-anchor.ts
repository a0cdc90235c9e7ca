import { X509Certificate } from 'node:crypto';
import { InputError } from '#shared/errors';
import { decodeText } from '#shared/text';
import { isDer } from '../lists/formats/der.js';
import { pemBlocks } from '../lists/formats/pem.js';

/** Reads one certificate, and gives it as base64 DER. */
export function readTrustAnchor(bytes: Buffer): string {
  const text = decodeText(bytes);
  const blocks = text.includes('-----BEGIN ') ? pemBlocks(text).map(({ body }) => body) : [text];
  if (blocks.length > 1) throw new InputError(`it holds ${blocks.length} PEM blocks: keep only the trust anchor`);
  try {
    return new X509Certificate(isDer(bytes) ? bytes : Buffer.from(blocks[0] ?? '', 'base64')).raw.toString('base64');
  } catch {
    throw new InputError('not a certificate (PEM, DER or base64)');
  }
}
