// The routes that a trip's check-in page calls with the token in its link.
import { Party, PartyStatus } from '#shared/protocol/party';
import { type Api, problems } from '#shared/server/api';
import { EVENT_STREAM, wantsEvents } from '#shared/server/event-stream';
import { bearerOf, guard } from '#shared/server/guard';
import type { Decorator } from '../decorator.js';
import { refresh } from '../trips/lifecycle.js';
import { keyOfTrip } from '../trips/trips.js';
import { findByLinkToken, partyOf, partyStatusOf } from '../trips/views.js';

/** A stream looks for missed verdicts this often, and not at each change, because that reads every open check. */
const REFRESH_MS = 20_000;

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
    const [token, { id, expiresAt }] = [bearerOf(request), tripOf(request)];
    let refreshAt = 0;
    const read = async (): Promise<PartyStatus> => {
      const trip = await findByLinkToken(decorator, token);
      if (decorator.clock() < refreshAt) return partyStatusOf(trip);
      refreshAt = decorator.clock() + REFRESH_MS;
      return partyStatusOf(await refresh(decorator, trip));
    };
    if (!wantsEvents(request)) return read();
    return void (await decorator.waitingPages.stream(reply, { key: keyOfTrip(id), until: expiresAt, read }));
  });
}
