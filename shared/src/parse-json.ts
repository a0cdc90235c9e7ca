import { getNodeValue, parseTree, visit } from 'jsonc-parser';
import { InputError } from './errors.js';
import { decodeText } from './text.js';

const OPTIONS = { allowTrailingComma: true };

/**
 * Parses JSON as people edit it, with comments and trailing commas.
 * An error names the line and never quotes the text, which may hold a secret.
 */
export function parseJson(content: string | Uint8Array): unknown {
  const text = typeof content === 'string' ? content : decodeText(content);
  try {
    return JSON.parse(text);
  } catch {
    // Without the trailing blank lines, a file that is cut short is reported at its last line of text.
    return parseEdited(text.trimEnd());
  }
}

function parseEdited(text: string): unknown {
  if (!text) throw new InputError('empty');
  try {
    visit(text, { onError: failAtLine }, OPTIONS);
    const tree = parseTree(text, [], OPTIONS);
    // The library's objects have no prototype, and a clone's are like those of `JSON.parse`.
    return tree && structuredClone(getNodeValue(tree));
  } catch (error) {
    throw error instanceof RangeError ? new InputError('not valid JSON (nested too deeply)') : error;
  }
}

function failAtLine(_code: number, _offset: number, _length: number, line: number): never {
  throw new InputError(`not valid JSON (line ${line + 1})`);
}
