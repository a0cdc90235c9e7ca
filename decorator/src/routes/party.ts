// The routes that a trip's check-in page calls with the token in its link.
import { Party, PartyStatus } from '#shared/protocol/party';
import { type Api, problems } from '#shared/server/api';
import { EVENT_STREAM, wantsEvents } from '#shared/server/event-stream';
import { bearerOf, guard } from '#shared/server/guard';
import type { Decorator } from '../decorator.js';
import { refresh } from '../trips/lifecycle.js';
import { keyOfTrip } from '../trips/trips.js';
import { findByLinkToken, partyOf, partyStatusOf } from '../trips/views.js';

const security = [{ tripToken: [] }];
const refusals = problems({ 401: "Not the token of a trip's link", 410: 'The trip is unknown or has ended' });

export function partyRoutes(api: Api, decorator: Decorator): void {
  const { admit: preParsing, callerOf: tripOf } = guard((request) => findByLinkToken(decorator, bearerOf(request)));

  const party = { summary: "What a trip's check-in page shows", security, response: { 200: Party, ...refusals } };
  api.get('/check-in/trip', { preParsing, schema: party }, async (request) =>
    partyOf(decorator, await refresh(decorator, tripOf(request))),
  );

  const status = {
    summary: "The status of a trip's checks, without reasons",
    security,
    response: {
      200: {
        description: 'The status. For Accept: text/event-stream, now and at each change',
        content: { 'application/json': { schema: PartyStatus }, ...EVENT_STREAM },
      },
      ...refusals,
    },
  };
  api.get('/check-in/trip/status', { preParsing, schema: status }, async (request, reply) => {
    if (!wantsEvents(request)) return partyStatusOf(await refresh(decorator, tripOf(request)));
    const [token, { id, expiresAt }] = [bearerOf(request), tripOf(request)];
    // Looking for missed verdicts reads every open check, so it is not done for each write of the trip.
    const read = async (isAfterWrite: boolean): Promise<PartyStatus> => {
      const trip = await findByLinkToken(decorator, token);
      return partyStatusOf(isAfterWrite ? trip : await refresh(decorator, trip));
    };
    return void (await decorator.waitingPages.stream(reply, { key: keyOfTrip(id), until: expiresAt, read }));
  });
}
