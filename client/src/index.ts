// `dcc-validation/client`. It imports only types from the rest of the package, so it runs wherever `fetch` does.
import type { Booked, BookingRequest, BookingStatus } from '#shared/protocol/booking-api';
import type { DecisionRequest, Trip, TripRequest } from '#shared/protocol/trip-api';
import { type ClientOptions, openRequests } from './request.js';

export type { Booked, BookingRequest, BookingStatus } from '#shared/protocol/booking-api';
export type { CheckStatus } from '#shared/protocol/party';
export type { DecisionRequest, Trip, TripRequest, TripState } from '#shared/protocol/trip-api';
export type { WebhookEvent } from '#shared/protocol/webhook-event';
export { ApiError, type ClientOptions } from './request.js';
export { readWebhook, WebhookError, type WebhookHeaders } from './webhook.js';

export interface Client {
  trips: {
    /** Give your own `idempotencyKey` if the call may be repeated after your process has restarted. */
    create(trip: TripRequest, options?: { idempotencyKey?: string }): Promise<Trip>;
    get(id: string): Promise<Trip>;
    /** Rebooks, with the whole new trip. Checks that have not changed keep their verdicts. */
    update(id: string, trip: TripRequest): Promise<Trip>;
    delete(id: string): Promise<void>;
    /** Records what staff decided in person. `check` is the check's id. */
    decide(id: string, check: string, decision: DecisionRequest): Promise<Trip>;
    withdrawDecision(id: string, check: string): Promise<Trip>;
  };
  bookings: {
    create(booking: BookingRequest): Promise<Booked>;
    get(subject: string): Promise<BookingStatus>;
    delete(subject: string): Promise<void>;
  };
}

/**
 * A shop's client of the decorator. It holds the API key, so it belongs on a server and not in a page.
 *
 * @example
 * const client = createClient({ url: 'https://check.example', apiKey });
 * const trip = await client.trips.create({ travellers, legs });
 */
export function createClient(options: ClientOptions): Client {
  const request = openRequests(options);
  const decisionOf = (id: string, check: string): string[] => ['trips', id, 'checks', check, 'decision'];
  return {
    trips: {
      create: (trip, { idempotencyKey = crypto.randomUUID() } = {}) =>
        request('POST', ['trips'], trip, { 'idempotency-key': idempotencyKey }),
      get: (id) => request('GET', ['trips', id]),
      update: (id, trip) => request('PUT', ['trips', id], trip),
      delete: (id) => request('DELETE', ['trips', id]),
      decide: (id, check, decision) => request('PUT', decisionOf(id, check), decision),
      withdrawDecision: (id, check) => request('DELETE', decisionOf(id, check)),
    },
    bookings: {
      create: (booking) => request('POST', ['bookings'], booking),
      get: (subject) => request('GET', ['bookings', subject]),
      delete: (subject) => request('DELETE', ['bookings', subject]),
    },
  };
}
