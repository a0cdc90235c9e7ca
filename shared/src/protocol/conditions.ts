import { type Static, type TSchema, Type } from '@sinclair/typebox';

/** A member that may be missing or null: Java serialisers write null for what they do not have. */
export const nullable = <T extends TSchema>(schema: T, description?: string) =>
  Type.Optional(Type.Union([schema, Type.Null()], description ? { description } : {}));

/** The access token's `t`. */
export const Mode = { structure: 0, cryptographic: 1, full: 2 } as const;
export type Mode = (typeof Mode)[ModeName];
export type ModeName = keyof typeof Mode;

export const MODE_NAMES = { 0: 'structure', 1: 'cryptographic', 2: 'full' } as const satisfies Record<Mode, ModeName>;
export const isModeName = (name: unknown): name is ModeName => typeof name === 'string' && Object.hasOwn(Mode, name);

const text = nullable(Type.String({ maxLength: 500 }));
const list = nullable(Type.Array(Type.String({ maxLength: 100 }), { maxItems: 50 }));

/** The access token's `vc`, as any provider may send it: all but the times may be null or missing. */
export const ReceivedConditions = Type.Object({
  lang: text,
  fnt: text,
  gnt: text,
  dob: text,
  coa: text,
  cod: text,
  roa: text,
  rod: text,
  type: list,
  category: list,
  validationClock: Type.String(),
  validFrom: Type.String(),
  validTo: Type.String(),
  hash: text,
});
export type ReceivedConditions = Static<typeof ReceivedConditions>;

/** The access token's `vc`, as we send it: `""` stands for what is unknown, and `hash` is there in mode 0 only. */
export type Conditions = {
  [Member in Exclude<keyof ReceivedConditions, 'hash'>]-?: NonNullable<ReceivedConditions[Member]>;
} & { hash?: string };
