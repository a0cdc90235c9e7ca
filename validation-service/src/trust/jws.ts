import type { KeyObject } from 'node:crypto';
import type { ListFile } from './format.js';
import { isObject, membersOf, parseJson } from './members.js';
import { isSignedBy, unsigned, wronglySigned } from './signatures.js';

type Payload = Record<string, unknown>;

/** Compact tokens, one a line, or a single one unpacked into `input` and `signature`. */
function tokensOf({ text, json }: ListFile): string[] {
  const { input, signature } = membersOf(json);
  const tokens = typeof input === 'string' ? [`${input}.${signature}`] : text.startsWith('ey') ? text.split(/\s+/) : [];
  return tokens.every((token) => /^[\w-]+\.[\w-]+\.[\w-]*$/.test(token)) ? tokens : [];
}

const payloadOf = (token: string): Payload =>
  membersOf(parseJson(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString()));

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
