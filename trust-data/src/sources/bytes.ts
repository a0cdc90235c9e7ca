import { createHash } from 'node:crypto';
import { InputError, messageOf } from '#shared/errors';
import { decodeText } from '#shared/text';

export const sha256 = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text, and causes are shown at /health/ready.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const where = position ? ` (line ${text.slice(0, Number(position)).split('\n').length})` : '';
    throw new InputError(text.trim() ? `not valid JSON${where}` : 'empty');
  }
}
