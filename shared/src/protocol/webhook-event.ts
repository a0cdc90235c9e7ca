import type { BookingStatus } from './booking-api.js';
import type { TripState } from './trip-api.js';

/** The body of a webhook. `timestamp` is when the change happened, in ISO 8601. */
export type WebhookEvent =
  | { type: 'trip.updated'; timestamp: string; data: TripState }
  | { type: 'booking.updated'; timestamp: string; data: BookingStatus };
