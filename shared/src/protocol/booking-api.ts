// The bodies of `/bookings`.
import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { ACCEPT_VALUES, DEFAULT_ACCEPT } from './accept.js';
import { nullable } from './conditions.js';
import { QrContent } from './messages.js';
import { Verdict } from './results.js';

const text = (maxLength: number, description: string) => nullable(Type.String({ maxLength }), description);
const list = (description: string) =>
  nullable(Type.Array(Type.String({ minLength: 1, maxLength: 64 }), { maxItems: 10 }), description);
/** A misspelt `categories` would otherwise switch a venue's rules off in silence. */
export const closed = <T extends TProperties>(members: T) => Type.Object(members, { additionalProperties: false });

export const Traveller = closed({
  familyName: text(120, 'In Latin, Cyrillic or Greek letters'),
  givenName: text(120, 'At least one of the names is needed'),
  dateOfBirth: text(40, 'YYYY-MM-DD, YYYY-MM or YYYY'),
});
export type Traveller = Static<typeof Traveller>;

export const Journey = closed({
  from: text(40, 'Default: to'),
  to: Type.String({ maxLength: 40, description: 'A country, or a country and region: NL, NL-NH' }),
  departure: text(40, 'Default: arrival'),
  arrival: Type.String({ maxLength: 40, description: 'ISO 8601 with an offset' }),
});
export type Journey = Static<typeof Journey>;

export const BookingRequest = closed({
  traveller: nullable(Traveller, 'Needed except in structure mode'),
  trip: Journey,
  accept: list(`Of ${ACCEPT_VALUES.join(', ')}. Default: ${DEFAULT_ACCEPT.join(', ')}`),
  categories: list("They select the provider's own rules. Default: Standard"),
  language: text(35, 'Of the reasons and the check-in page. Default: en'),
  mode: text(40, 'full (default), cryptographic or structure'),
  hash: text(64, 'In structure mode: the hex SHA-256 of the HC1 text'),
  label: text(100, 'Shown to the traveller'),
  returnUrl: text(2000, 'Where the check-in page leads back to'),
});
export type BookingRequest = Static<typeof BookingRequest>;

export const Booked = Type.Object(
  {
    subject: Type.String(),
    qr: QrContent,
    deepLink: Type.String(),
    checkInUrl: Type.String(),
    expiresAt: Type.String(),
    warnings: Type.Array(Type.Object({ field: Type.String(), detail: Type.String() }), {
      description: 'Values that were accepted, but are probably a slip',
    }),
  },
  { description: 'The booking' },
);
export type Booked = Static<typeof Booked>;

export const BookingStatus = Type.Object(
  {
    subject: Type.String(),
    status: Type.Union([Type.Literal('waiting'), Type.Literal('cancelled'), ...Verdict.anyOf]),
    confirmation: Type.Optional(Type.String()),
    resultToken: Type.Optional(Type.String()),
    lastVerdict: Type.Optional(
      Type.Object(
        { result: Verdict, confirmation: Type.String() },
        { description: 'The latest verdict. It outlasts a new attempt and a decline' },
      ),
    ),
  },
  { description: 'Its status; with a verdict, the signed proofs too' },
);
export type BookingStatus = Static<typeof BookingStatus>;
