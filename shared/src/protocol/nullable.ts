import { type TSchema, Type } from '@sinclair/typebox';

/** A member that may be missing or null: Java serialisers write null for what they do not have. */
export const nullable = <T extends TSchema>(schema: T, description?: string) =>
  Type.Optional(Type.Union([schema, Type.Null()], description ? { description } : {}));
