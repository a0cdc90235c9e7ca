import { HASH_BYTES } from '#judging/revocation-lookup';
import { InputError, messageOf } from '#shared/errors';
import { decodeEntry, mustBe, readScope, type Scope } from '../batch.js';
import type { JsonCursor } from './json-cursor.js';

/** A batch is read as any number of runs of hashes, each valid until the next, and then its scope. */
type Piece = Buffer | Scope | 'end of array';

const MEMBERS = new Set(['entries', 'country', 'kid', 'hashType', 'expires']);
const PIECE_BYTES = 256 * HASH_BYTES;
/** A further entry as nearly all are written. Taking these without a JSON parser is several times as fast. */
const PLAIN_ENTRY = /,[ \t\r\n]*\{[ \t\r\n]*"hash" ?: ?"([\w+/-]{22})(?:==)?"[ \t\r\n]*\}/y;

/** Reads batches and arrays of batches, one after another, however they are spread over lines. */
export function* readPieces(cursor: JsonCursor): Generator<Piece> {
  // A file is also empty for a moment while it is being rewritten, and that must not un-revoke anything.
  if (cursor.peek() === '') throw new InputError('the file is empty; write [] if nothing is revoked');
  while (cursor.peek() !== '') {
    if (cursor.peek() === '[') {
      for (const _ of cursor.items('[')) yield* readOneBatch(cursor);
      yield 'end of array';
    } else {
      yield* readOneBatch(cursor);
    }
  }
}

function* readOneBatch(cursor: JsonCursor): Generator<Piece> {
  const members: Record<string, unknown> = {};
  for (const _ of cursor.items('{')) {
    const name = cursor.value(readName);
    // Two batches that a careless edit has run together would otherwise share the scope of the second.
    if (Object.hasOwn(members, name)) throw new InputError(`"${name}" occurs twice in one batch`);
    cursor.expect(':');
    const value = name === 'entries' ? yield* readEntries(cursor) : cursor.value((json) => json);
    if (MEMBERS.has(name)) members[name] = value;
  }
  yield scopeOf(members);
}

function scopeOf(members: Record<string, unknown>): Scope {
  try {
    if (!('entries' in members)) throw mustBe('"entries"', 'an array', undefined);
    return readScope(members);
  } catch (error) {
    throw new InputError(`in the batch that ends here, ${messageOf(error)}`);
  }
}

function readName(json: unknown): string {
  if (typeof json !== 'string') throw mustBe("a member's name", 'in quotes', json);
  return json;
}

function* readEntries(cursor: JsonCursor): Generator<Buffer> {
  const hashes = Buffer.allocUnsafe(PIECE_BYTES);
  let filled = 0;
  let index = 0;
  for (const _ of cursor.items('[')) {
    filled += cursor.value((entry) => decodeEntry(entry, index++, hashes, filled));
    for (; filled < hashes.length; index++) {
      const hash = cursor.take(PLAIN_ENTRY);
      if (hash === undefined) break;
      filled += hashes.write(hash, filled, HASH_BYTES, 'base64');
    }
    if (filled < hashes.length) continue;
    yield hashes;
    filled = 0;
  }
  yield hashes.subarray(0, filled);
}
