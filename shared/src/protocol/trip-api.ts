// The bodies of `/trips`. A trip has one check for each traveller, leg and requirement.
import { type Static, Type } from '@sinclair/typebox';
import { BookingRequest, closed, Journey, Traveller } from './booking-api.js';
import { nullable } from './conditions.js';
import { QrContent } from './messages.js';
import { CheckStatus } from './party.js';

export const TRIP_LIMITS = { travellers: 20, legs: 8, requirements: 3, checks: 100, daysAhead: 60 };

const shortText = (description: string) => nullable(Type.String({ minLength: 1, maxLength: 64 }), description);
const id = shortText('Your own, and not a name. Default: the position, counted from "1"');
const { accept, categories, language, label, returnUrl } = BookingRequest.properties;

const Requirement = closed({
  accept,
  fromAgeMonths: nullable(Type.Integer(), 'A traveller who is younger on the local day of arrival is exempt'),
});

export const TripRequest = closed({
  reference: shortText('Your own, such as the booking code. It is in no QR code'),
  travellers: Type.Array(closed({ id, ...Traveller.properties }), { minItems: 1, maxItems: TRIP_LIMITS.travellers }),
  legs: Type.Array(
    closed({
      id,
      ...Journey.properties,
      requires: nullable(
        Type.Array(Requirement),
        `At most ${TRIP_LIMITS.requirements}, of which each must be met. Default: one, with the default accept`,
      ),
    }),
    { minItems: 1, maxItems: TRIP_LIMITS.legs },
  ),
  categories,
  language,
  mode: nullable(Type.String({ maxLength: 40 }), 'full (default) or cryptographic'),
  label,
  returnUrl,
});
export type TripRequest = Static<typeof TripRequest>;

export const DecisionRequest = closed({
  accepted: Type.Boolean(),
  by: Type.String({ minLength: 1, maxLength: 64, description: 'The desk or the agent. Nothing about health' }),
});
export type DecisionRequest = Static<typeof DecisionRequest>;

const CheckState = Type.Object({
  id: Type.String(),
  traveller: Type.String(),
  leg: Type.String(),
  accept: Type.Array(Type.String()),
  status: CheckStatus,
  cleared: Type.Boolean({ description: 'By the decision if there is one, else if the status is OK or not-required' }),
  confirmation: Type.Optional(Type.String({ description: 'The signed proof of the verdict' })),
  decision: Type.Optional(Type.Object({ accepted: Type.Boolean(), by: Type.String(), at: Type.String() })),
});
export type CheckState = Static<typeof CheckState>;

/** A trip without its link and QR codes, as a webhook event has it. */
export const TripState = Type.Object({
  id: Type.String(),
  reference: Type.Optional(Type.String()),
  revision: Type.Integer({ description: 'It grows with every change' }),
  cleared: Type.Boolean({ description: 'Whether every check is cleared' }),
  expiresAt: Type.String({ description: 'When the link and the QR codes stop working' }),
  checks: Type.Array(CheckState),
});
export type TripState = Static<typeof TripState>;

export const Trip = Type.Object(
  {
    ...TripState.properties,
    checkInUrl: Type.String(),
    checks: Type.Array(
      Type.Object({ ...CheckState.properties, qr: Type.Optional(QrContent), deepLink: Type.Optional(Type.String()) }),
      { description: 'By traveller, leg and requirement. A check that is not required has no qr and no deepLink' },
    ),
  },
  { description: 'The trip' },
);
export type Trip = Static<typeof Trip>;
