import type { KeyObject } from 'node:crypto';
import { isObject } from '#shared/json';
import type { ListFile } from './format.js';
import { jsonOrUndefined, membersOf } from './members.js';
import { isSignedBy, unsigned, wronglySigned } from './signatures.js';

type Payload = Record<string, unknown>;

/** Of ECDSA on the three NIST curves, and of RSA with 2048, 3072 and 4096 bits. */
const SIGNATURE_BYTES = [64, 96, 132, 256, 384, 512];

/** Even where no signature is checked, its length shows that the file was not cut short. */
function isWhole(token: string): boolean {
  const [, signature = ''] = /^[\w-]+\.[\w-]+\.([\w-]+)$/.exec(token) ?? [];
  return SIGNATURE_BYTES.includes(Buffer.byteLength(signature, 'base64url'));
}

/** Compact tokens, one a line, or a single one unpacked into `input` and `signature`. */
function tokensOf({ text, json }: ListFile): string[] {
  const { input, signature } = membersOf(json);
  const tokens = typeof input === 'string' ? [`${input}.${signature}`] : text.startsWith('ey') ? text.split(/\s+/) : [];
  return tokens.every(isWhole) ? tokens : [];
}

const payloadOf = (token: string): Payload =>
  membersOf(jsonOrUndefined(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString()));

/** Checks no signature, so a payload that was saved without its token will do. */
export function payloadsOf(file: ListFile): Payload[] {
  const tokens = tokensOf(file);
  return !tokens.length && isObject(file.json) ? [file.json] : tokens.map(payloadOf);
}

export function signedPayloadsOf(file: ListFile, key: KeyObject): Payload[] {
  const tokens = tokensOf(file);
  if (!tokens.length) throw unsigned();
  for (const token of tokens) {
    const dot = token.lastIndexOf('.');
    const signature = Buffer.from(token.slice(dot + 1), 'base64url');
    if (!isSignedBy(key, Buffer.from(token.slice(0, dot)), signature)) throw wronglySigned();
  }
  return tokens.map(payloadOf);
}
