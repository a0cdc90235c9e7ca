// What a trip's check-in page reads. A trip has one check for each traveller, leg and requirement.
import { type Static, Type } from '@sinclair/typebox';
import type { Conditions } from './conditions.js';
import { CheckInBooking, QrContent } from './messages.js';
import { Verdict } from './results.js';

export const CheckStatus = Type.Union([
  Type.Literal('waiting'),
  Type.Literal('not-required'),
  Type.Literal('declined'),
  ...Verdict.anyOf,
]);
export type CheckStatus = Static<typeof CheckStatus>;

const progress = {
  id: Type.String(),
  status: CheckStatus,
  cleared: Type.Boolean({ description: "By staff's decision if there is one, else by the status" }),
  decided: Type.Boolean({ description: 'Whether staff have decided in person' }),
  confirmation: Type.Optional(Type.String({ description: 'The signed proof of the verdict' })),
};

const itinerary = Type.String({ description: 'A digest of the trip as it is booked now, times included' });

/** From `GET /check-in/trip/status`. If `itinerary` or a check's id has changed, the page reads the party again. */
export const PartyStatus = Type.Object(
  { revision: Type.Integer(), itinerary, cleared: Type.Boolean(), checks: Type.Array(Type.Object(progress)) },
  { description: "The status of the trip's checks" },
);
export type PartyStatus = Static<typeof PartyStatus>;

/** From `GET /check-in/trip`. */
export const Party = Type.Object(
  {
    revision: Type.Integer(),
    itinerary,
    cleared: Type.Boolean(),
    provider: Type.String(),
    privacyUrl: Type.String(),
    label: Type.Optional(Type.String()),
    language: Type.String(),
    consents: CheckInBooking.properties.consents,
    returnUrl: Type.Optional(Type.String()),
    travellers: Type.Array(
      Type.Object({
        id: Type.String(),
        name: Type.String({ description: 'As booked. Initials, such as "A. M.", once the name is erased' }),
      }),
    ),
    legs: Type.Array(
      Type.Object({
        id: Type.String(),
        from: Type.String(),
        to: Type.String(),
        departure: Type.String(),
        arrival: Type.String(),
      }),
    ),
    checks: Type.Array(
      Type.Object({
        ...progress,
        traveller: Type.String(),
        leg: Type.String(),
        accept: Type.Array(Type.String()),
        // These three are there while a certificate can still be sent: not for `OK` and `not-required`.
        conditions: Type.Optional(Type.Unsafe<Conditions>({ type: 'object', description: "The access token's vc" })),
        qr: Type.Optional(QrContent),
        deepLink: Type.Optional(Type.String()),
      }),
    ),
  },
  { description: 'The travellers, legs and checks' },
);
export type Party = Static<typeof Party>;
