// The routes with which a shop keeps its trips.
import { Type } from '@sinclair/typebox';
import { DecisionRequest, Trip, TripRequest } from '#shared/protocol/trip-api';
import { type Api, empty, problems } from '#shared/server/api';
import type { Decorator } from '../decorator.js';
import { createTrip, decide, eraseTrip, findTrip, rebook } from '../trips/lifecycle.js';
import { tripOf } from '../trips/views.js';
import { byApiKey } from './api-key.js';

const security = [{ apiKey: [] }];
const refusals = { 401: 'No valid API key' };
const response = { 200: Trip, ...problems({ ...refusals, 404: 'Unknown or expired' }) };
const params = Type.Object({ id: Type.String() });
const checkParams = Type.Object({ id: Type.String(), check: Type.String({ description: "The check's id" }) });

export function tripApiRoutes(api: Api, decorator: Decorator): void {
  const { admit: preParsing } = byApiKey(decorator.config.apiKeys);

  const create = {
    summary: 'Make a trip',
    security,
    headers: Type.Object({
      'idempotency-key': Type.Optional(
        Type.String({ minLength: 1, maxLength: 255, description: 'A repeated request with it gives the same trip' }),
      ),
    }),
    body: TripRequest,
    response: { 201: Trip, ...problems({ ...refusals, 422: 'The idempotency key was used with another body' }) },
  };
  api.post('/trips', { preParsing, schema: create }, async ({ body, headers }, reply) => {
    const trip = await createTrip(decorator, body, headers['idempotency-key']);
    reply.code(201);
    return tripOf(decorator, trip);
  });

  const read = { summary: 'A trip, with the status of its checks', security, params, response };
  api.get('/trips/:id', { preParsing, schema: read }, async ({ params: { id } }) =>
    tripOf(decorator, await findTrip(decorator, id)),
  );

  const update = { summary: 'Rebook a trip. Unchanged checks stay', security, params, body: TripRequest, response };
  api.put('/trips/:id', { preParsing, schema: update }, async ({ params: { id }, body }) =>
    tripOf(decorator, await rebook(decorator, id, body)),
  );

  const remove = {
    summary: 'Erase a trip and its checks',
    security,
    params,
    response: { 204: empty('Erased, or there was none'), ...problems(refusals) },
  };
  api.delete('/trips/:id', { preParsing, schema: remove }, async ({ params: { id } }, reply) => {
    await eraseTrip(decorator, id);
    reply.code(204);
  });

  const decisionPath = '/trips/:id/checks/:check/decision';
  const withdraw = { summary: "Withdraw staff's decision", security, params: checkParams, response };
  const record = { ...withdraw, summary: 'Record what staff decided in person', body: DecisionRequest };
  api.put(decisionPath, { preParsing, schema: record }, async ({ params: { id, check }, body }) =>
    tripOf(decorator, await decide(decorator, id, check, body)),
  );
  api.delete(decisionPath, { preParsing, schema: withdraw }, async ({ params: { id, check } }) =>
    tripOf(decorator, await decide(decorator, id, check)),
  );
}
