// What a revocation service says that it holds: signers, their partitions, the chunks of those, and their slices.
import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { type FilterType, MODE_DIGITS, type SliceScope } from '#judging/filters/slices';
import { InputError } from '#shared/errors';
import { decodeText, printable } from '#shared/text';
import { mustBe, readHashType, readTime, readUploadedKid } from '../batch.js';
import type { SignerFilters } from '../manifest.js';

export interface ListedSigner extends Pick<SignerFilters, 'kid' | 'hashTypes' | 'digits'> {
  expires: number;
  /** Only a validation service that publishes its revocations says this, and a slice's country. */
  incomplete?: boolean;
}

export interface Slice extends SliceScope {
  type: FilterType;
  /** The SHA-256 of its bytes, in hex. */
  hash: string;
}

export interface Chunk {
  id: string;
  /** The value of the hex digits that its hashes begin with. */
  number: number;
  slices: Slice[];
}

export interface Partition {
  /** As in URLs. */
  id: string;
  chunks: Chunk[];
}

const Signers = Type.Array(
  Type.Object({
    kid: Type.Union([Type.String(), Type.Null()]),
    mode: Type.Union([Type.Literal('POINT'), Type.Literal('VECTOR'), Type.Literal('COORDINATE')]),
    hashTypes: Type.Array(Type.String(), { minItems: 1 }),
    expires: Type.String(),
    incomplete: Type.Optional(Type.Boolean()),
  }),
);

const ListedSlice = Type.Object({
  type: Type.Union([Type.Literal('BLOOMFILTER'), Type.Literal('VARHASHLIST')]),
  hash: Type.String({ pattern: '^[0-9a-f]{64}$' }),
  country: Type.Optional(Type.String({ pattern: '^[A-Z]{2}$' })),
});

const Partitions = Type.Array(
  Type.Object({
    id: Type.Optional(Type.Union([Type.String(), Type.Null()])),
    chunks: Type.Record(Type.String(), Type.Record(Type.String(), ListedSlice)),
  }),
);

export const readSigners = (body: Buffer): ListedSigner[] =>
  parse(body, Signers, 'the list of signers').map(({ kid, mode, hashTypes, expires, incomplete }) => ({
    kid: readUploadedKid(kid),
    hashTypes: hashTypes.map(readHashType).sort(),
    digits: MODE_DIGITS[mode],
    incomplete,
    expires: readTime('"expires"', expires),
  }));

export const readPartitions = (body: Buffer, digits: number): Partition[] =>
  parse(body, Partitions, 'the list of partitions').map(({ id: partition, chunks }) => ({
    id: partition ?? 'null',
    chunks: Object.entries(chunks).map(([id, slices]) => ({
      id,
      number: chunkNumber(partition ?? '', id, digits),
      slices: Object.entries(slices).map(([expiry, { type, hash, country }]) => ({
        type,
        hash,
        country,
        expires: readTime("a slice's expiry", expiry),
      })),
    })),
  }));

function chunkNumber(partition: string, chunk: string, digits: number): number {
  const prefix = partition + chunk;
  if (chunk.length === 1 && prefix.length === digits && /^[0-9a-f]+$/i.test(prefix)) return Number.parseInt(prefix, 16);
  throw mustBe('the ids of a partition and its chunk', `${digits} hex digits in this mode`, [partition, chunk]);
}

function parse<Schema extends TSchema>(body: Buffer, schema: Schema, what: string): Static<Schema> {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(body));
  } catch {
    throw new InputError(`${what} is not JSON`);
  }
  if (Value.Check(schema, json)) return json;
  const error = Value.Errors(schema, json).First();
  throw new InputError(`${what} is malformed at ${printable(error?.path || '/')}: ${error?.message}`);
}
