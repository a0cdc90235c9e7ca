// Random damage and random values, for the properties of every format.
import assert from 'node:assert/strict';
import fc from 'fast-check';

export const edit = fc.record({ at: fc.nat(2000), remove: fc.nat(3), insert: fc.uint8Array({ maxLength: 3 }) });
export const edits = fc.array(edit, { minLength: 1, maxLength: 4 });
export const edited = (original, changes) =>
  changes.reduce((bytes, { at, remove, insert }) => {
    const start = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + remove)]);
  }, original);

export function assertPlain(value) {
  if (value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value)) return;
  assert.ok([Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value)));
  for (const member of Object.values(value)) assertPlain(member);
}

export const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5 },
    fc.oneof(
      fc.integer(),
      fc.double({ noNaN: true }).map((n) => n + 0),
      fc.string({ unit: 'binary' }),
      fc.boolean(),
      fc.constant(null),
      fc.uint8Array(),
    ),
    fc.array(tie('tree'), { maxLength: 4 }),
    fc
      .array(fc.tuple(fc.oneof(fc.integer(), fc.string()), tie('tree')), { maxLength: 4 })
      .map((pairs) => new Map(pairs)),
  ),
}));
