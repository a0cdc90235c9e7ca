import { inflate } from '#inflate';
import { decodeBase45 } from './base45.js';
import { readSign1, type Sign1 } from './cose.js';

const PREFIX = 'HC1:';
const MAX_INFLATED_BYTES = 64 * 1024;

/** Takes a QR code's text apart as far as the signed message, or names the layer that is broken. */
export function unpack(text: string): Sign1 | 'PREFIX' | 'BASE45' | 'COMPRESSION' | 'COSE' {
  const trimmed = text.trim();
  if (!trimmed.startsWith(PREFIX)) return 'PREFIX';
  const compressed = decodeBase45(trimmed.slice(PREFIX.length));
  if (!compressed) return 'BASE45';
  const message = inflate(compressed, MAX_INFLATED_BYTES);
  if (!message) return 'COMPRESSION';
  return readSign1(message) ?? 'COSE';
}
