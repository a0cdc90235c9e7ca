import { readSync } from 'node:fs';
import { InputError } from '#shared/errors';
import { parseJson } from '#shared/parse-json';
import { encodingOf, printable } from '#shared/text';

const CHUNK_BYTES = 32 * 1024;
const MAX_VALUE_LENGTH = 1024 * 1024;
// Files that were joined end to end have a byte-order mark between their values.
const SPACE = new Set(' \t\r\n\ufeff');
/** What matters for finding a value's end. A string or comment may be left open by the text read so far. */
const TOKEN = /"[^"\\]*(?:\\.?[^"\\]*)*"?|\/\/[^\r\n]*|\/\*.*?(?:\*\/|$)|[[\]{}/]|[^"[\]{},\s/]+|[,\s]+/sy;
const COMMENT = /^\/[/*]/;

/**
 * Walks through a JSON file of any size, which may have comments and trailing commas.
 * The caller steps into what may be large, and takes the rest as values.
 */
export class JsonCursor {
  bytesRead = 0;
  readonly #chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  #text = '';
  #at = 0;
  /** Where `#text` begins. */
  #origin = { line: 1, column: 1 };

  constructor(private readonly descriptor: number) {}

  /** The next character that is not white space or in a comment, or `''` at the end of the file. */
  peek(): string {
    for (;;) {
      const character = this.#text.charAt(this.#at);
      if (SPACE.has(character)) this.#at++;
      else if (character === '/') this.#skipComment();
      else if (character !== '' || !this.#readMore()) return character;
    }
  }

  expect(character: string): void {
    if (!this.#skip(character)) throw this.#unexpected(`'${character}'`);
  }

  /** Steps into an array or object, and counts its items. The caller reads each one. */
  *items(open: '[' | '{'): Generator<number> {
    const close = open === '[' ? ']' : '}';
    this.expect(open);
    for (let index = 0; !this.#skip(close); index++) {
      yield index;
      if (!this.#skip(',') && this.peek() !== close) throw this.#unexpected(`',' or '${close}'`);
    }
  }

  /** Hands the next value to `read`. If that throws, the cursor still stands at the value. */
  value<Value>(read: (json: unknown) => Value): Value {
    if (this.peek() === '') throw this.#unexpected('a value');
    const end = this.#endOfValue();
    const value = read(parse(this.#text.slice(this.#at, end)));
    this.#at = end;
    return value;
  }

  /** Steps over a match of a sticky pattern, and gives its first group. It sees only the text read so far. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match?.[1];
  }

  get place(): string {
    const { line, column } = this.#position();
    return `line ${line}, column ${column}`;
  }

  #skip(character: string): boolean {
    if (this.peek() !== character) return false;
    this.#at++;
    return true;
  }

  #skipComment(): void {
    let length: number;
    do {
      TOKEN.lastIndex = this.#at;
      TOKEN.test(this.#text);
      length = TOKEN.lastIndex - this.#at;
      if (length > MAX_VALUE_LENGTH) throw new InputError('this comment does not end within 1 MB');
    } while (this.#at + length === this.#text.length && this.#readMore());
    const token = this.#text.slice(this.#at, this.#at + length);
    if (!COMMENT.test(token)) throw new InputError("this is not JSON: a single '/'");
    // A comment that is never closed would hide every batch after it.
    if (token[1] === '*' && !token.slice(2).endsWith('*/')) throw new InputError('this comment is never closed');
    this.#at += length;
  }

  #endOfValue(): number {
    for (;;) {
      const end = endOfValue(this.#text, this.#at);
      if (end !== undefined) return end;
      if (this.#text.length - this.#at > MAX_VALUE_LENGTH) throw new InputError('this value does not end within 1 MB');
      if (!this.#readMore()) throw new InputError('the file ends in the middle of a value: it has been cut off');
    }
  }

  #unexpected(wanted: string): InputError {
    const found = this.peek();
    if (found === '') return new InputError(`the file ends where ${wanted} should follow: it has been cut off`);
    return new InputError(`expected ${wanted} but found '${printable(found)}'`);
  }

  #readMore(): boolean {
    const bytes = this.#chunk.subarray(0, readSync(this.descriptor, this.#chunk));
    if (bytes.length === 0) return false;
    this.bytesRead += bytes.length;
    this.#decoder ??= new TextDecoder(encodingOf(bytes));
    // A CR stays, so that it counts as one line end together with an LF that begins the new text.
    const carried = this.#text[this.#at - 1] === '\r' ? 1 : 0;
    this.#at -= carried;
    this.#origin = this.#position();
    this.#text = this.#text.slice(this.#at) + this.#decoder.decode(bytes, { stream: true });
    this.#at = carried;
    return true;
  }

  #position(): { line: number; column: number } {
    const lines = this.#text.slice(0, this.#at).split(/\r\n?|\n/);
    const firstColumn = lines.length === 1 ? this.#origin.column : 1;
    return { line: this.#origin.line + lines.length - 1, column: firstColumn + (lines.at(-1)?.length ?? 0) };
  }
}

/** Only counts brackets: the parser judges the rest. Undefined if the value may go on after the text. */
function endOfValue(text: string, start: number): number | undefined {
  let depth = 0;
  TOKEN.lastIndex = start;
  for (let at = start; TOKEN.test(text) && TOKEN.lastIndex < text.length; at = TOKEN.lastIndex) {
    const first = text[at];
    if (first === '{' || first === '[') depth++;
    else if (first === '}' || first === ']') depth--;
    if (depth <= 0) return TOKEN.lastIndex;
  }
  return undefined;
}

function parse(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    throw new InputError(`this is not JSON: ${printable(text.slice(0, 60))}`);
  }
}
