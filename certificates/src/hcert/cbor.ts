// A reader of RFC 8949 for bytes that anyone can send. It is not cbor-x, which turns tags into dates (losing their
// offset), class instances and cycles, has no limit on depth, and lets the last of two equal keys win. Its tags can
// be changed only in a table that the whole process shares, and we run inside other people's processes too.
import type { Json, JsonObject } from '#shared/json';

export type Cbor = Json | Uint8Array | Cbor[] | CborMap;
type CborMap = Map<number | string, Cbor>;

const MAX_DEPTH = 16;
const INDEFINITE = 31;
/** The count of an item of indefinite length. Counting down from it never reaches zero. */
const UNCOUNTED = -1;
const BREAK = 0xff;
const Major = { unsigned: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6, simple: 7 } as const;

/** Tags that only label their content: three kinds of date, COSE_Sign1, CWT, and "this is CBOR". */
const LABELS = new Set([0, 1, 1004, 18, 61, 55799]);

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** `aa` to `zz`, as nearly all members are named. `Object.keys` gives interned strings, which are faster as keys. */
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const LETTER_PAIRS = Object.keys(
  Object.fromEntries(LETTERS.flatMap((first) => LETTERS.map((second) => [first + second]))),
);
const LETTER_A = 97;

/** Far fewer than any engine allows in one call. */
const MAX_ARGUMENTS = 4096;

/**
 * Undefined unless the bytes are exactly one item, with no other tags, no key twice and at most 16 levels. Items from
 * the level `jsonLevel` down are given as JSON: what that cannot hold is null, and members without a usable name are left out.
 */
export function decodeCbor(bytes: Uint8Array, jsonLevel = Number.POSITIVE_INFINITY): Cbor | undefined {
  try {
    const reader = new Reader(bytes, jsonLevel);
    const value = reader.item(1);
    return reader.at === bytes.length ? value : undefined;
  } catch {
    return undefined;
  }
}

function malformed(): never {
  throw new Error('malformed CBOR');
}

/** Nothing is allocated for a claimed length: a false claim runs into the end of the bytes. */
class Reader {
  at = 0;
  /** All the bytes, one character each. */
  private characters: string | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly jsonLevel: number,
  ) {}

  item(depth: number): Cbor {
    const item = this.anyItem(depth);
    if (depth < this.jsonLevel || typeof item === 'string') return item;
    return (typeof item === 'number' ? !Number.isFinite(item) : ArrayBuffer.isView(item)) ? null : item;
  }

  private anyItem(depth: number): Cbor {
    let head = this.byte();
    while (head >> 5 === Major.tag) head = LABELS.has(this.argument(head & 31)) ? this.byte() : malformed();
    const info = head & 31;
    switch (head >> 5) {
      case Major.unsigned:
        return this.argument(info);
      case Major.negative:
        return -1 - this.argument(info);
      case Major.bytes:
        return this.string(Major.bytes, info);
      case Major.text:
        return info === INDEFINITE ? utf8.decode(this.string(Major.text, info)) : this.text(this.argument(info));
      case Major.array:
        return this.array(info, depth);
      case Major.map:
        return depth < this.jsonLevel ? this.map(info, depth) : this.object(info, depth);
      default:
        return this.simple(info);
    }
  }

  private array(info: number, depth: number): Cbor[] {
    if (depth > MAX_DEPTH) malformed();
    const items: Cbor[] = [];
    for (let left = this.count(info); this.hasMore(left); left--) items.push(this.item(depth + 1));
    return items;
  }

  private map(info: number, depth: number): CborMap {
    if (depth > MAX_DEPTH) malformed();
    const map: CborMap = new Map();
    for (let left = this.count(info), size = 1; this.hasMore(left); left--, size++) {
      if (map.set(this.key(depth), this.item(depth + 1)).size !== size) malformed();
    }
    return map;
  }

  private object(info: number, depth: number): JsonObject {
    if (depth > MAX_DEPTH) malformed();
    const object: JsonObject = {};
    let named = 0;
    let leftOut: Set<number | string> | undefined;
    for (let left = this.count(info); this.hasMore(left); left--) {
      const key = this.key(depth);
      const member = this.item(depth + 1) as Json;
      if (typeof key === 'string' && key !== '__proto__') {
        object[key] = member;
        named++;
      } else {
        leftOut = leftOut?.has(key) ? malformed() : (leftOut ?? new Set<number | string>()).add(key);
      }
    }
    return Object.keys(object).length === named ? object : malformed();
  }

  private key(depth: number): number | string {
    const key = this.anyItem(depth + 1);
    return typeof key === 'string' || typeof key === 'number' ? key : malformed();
  }

  private string(major: number, info: number): Uint8Array {
    if (info !== INDEFINITE) return this.take(this.argument(info));
    const joined: number[] = [];
    while (this.hasMore(UNCOUNTED)) {
      const head = this.byte();
      if (head >> 5 !== major) malformed();
      for (const byte of this.take(this.argument(head & 31))) joined.push(byte);
    }
    return Uint8Array.from(joined);
  }

  /** Most texts are short and ASCII. Cutting those from one string costs less than decoding each. */
  private text(length: number): string {
    const { bytes, at: start } = this;
    if (length > bytes.length - start) malformed();
    this.at += length;
    if (length === 2) {
      const first = (bytes[start] as number) - LETTER_A;
      const second = (bytes[start + 1] as number) - LETTER_A;
      if (first >= 0 && first < 26 && second >= 0 && second < 26) return LETTER_PAIRS[26 * first + second] as string;
    }
    let bits = 0;
    for (let at = start; at < this.at; at++) bits |= bytes[at] as number;
    if (bits >= 0x80 || bytes.length > MAX_ARGUMENTS) return utf8.decode(bytes.subarray(start, this.at));
    this.characters ??= Reflect.apply(String.fromCharCode, null, bytes) as string;
    return this.characters.slice(start, this.at);
  }

  private simple(info: number): Cbor {
    if (info === 20 || info === 21) return info === 21;
    if (info === 22 || info === 23) return null;
    if (info === 25) return fromHalfFloat(this.argument(info));
    if (info !== 26 && info !== 27) malformed();
    const { buffer, byteOffset } = this.take(info === 26 ? 4 : 8);
    const view = new DataView(buffer, byteOffset);
    return info === 26 ? view.getFloat32(0) : view.getFloat64(0);
  }

  private count(info: number): number {
    return info === INDEFINITE ? UNCOUNTED : this.argument(info);
  }

  /** Without a count, a break ends the items, and is passed over. */
  private hasMore(left: number): boolean {
    if (left > UNCOUNTED) return left > 0;
    if (this.bytes[this.at] !== BREAK) return true;
    this.at++;
    return false;
  }

  private argument(info: number): number {
    if (info < 24) return info;
    if (info > 27) malformed();
    let value = 0;
    for (let left = 1 << (info - 24); left > 0; left--) value = value * 256 + this.byte();
    return value;
  }

  private take(length: number): Uint8Array {
    if (length > this.bytes.length - this.at) malformed();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  private byte(): number {
    return this.bytes[this.at++] ?? malformed();
  }
}

function fromHalfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}
