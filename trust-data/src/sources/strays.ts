import { createReadStream } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '#shared/text';
import type { DataType } from './source.js';

const DATA_NAME = /\.(json|ndjson|jsonl|jsonld|jwks|jwt|jws|pem|crt|cer|der)$/i;
const STRAY_NAME =
  /^(readme|licen[cs]e|notice|changelog|desktop\.ini|thumbs\.db)\b|(~|#|\.(md|log|bak|old|orig|tmp|part|swp))$/i;
/** JSON, PEM, a JWS or a line of base64. A blank file counts too: it may be one that has lost its data. */
const DATA_TEXT = /^\s*([[{]|[\w+/-]{40}|eyJ|$)|-----BEGIN /;
const SNIFFED_BYTES = 8192;

const isDer = ([tag, length = 0]: Buffer): boolean => tag === 0x30 && length > 0x80;

/** Whether a file in a folder is plainly no data. A doubtful one is not stray: it has to load, or fail its source. */
export async function isNonDataFile(file: string, dataType: DataType): Promise<boolean> {
  const name = path.basename(file);
  if (DATA_NAME.test(name)) return false;
  if (STRAY_NAME.test(name)) return true;
  // Passing over a batch that is packed or garbled would un-revoke its certificates.
  if (dataType === 'revocations' && !/\.txt$/i.test(name)) return false;
  const start = await buffer(createReadStream(file, { end: SNIFFED_BYTES }));
  return !isDer(start) && !DATA_TEXT.test(decodeText(start));
}
