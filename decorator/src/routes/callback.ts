// The route that validation services call.
import { Type } from '@sinclair/typebox';
import { Subject } from '#shared/protocol/messages';
import { type Api, empty, JWT, problems } from '#shared/server/api';
import { requireClientCertificate } from '#shared/server/guard';
import { takeCallback } from '../bookings/verdicts.js';
import type { Decorator } from '../decorator.js';

const schema = {
  summary: 'Take a verdict',
  consumes: [JWT],
  params: Type.Object({ sub: Subject }),
  querystring: Type.Object({
    attempt: Type.Optional(Type.Unknown({ description: 'The secret from the callback URL' })),
  }),
  body: Type.Unknown({ description: "The provider's result token" }),
  response: {
    200: empty('Taken, now or before'),
    ...problems({
      401: "No attempt of this booking, not its service's token for this subject, or no client certificate",
      410: 'The booking is unknown',
    }),
  },
};

export function callbackRoute(api: Api, decorator: Decorator): void {
  api.put('/callback/:sub', { schema }, (request) => {
    requireClientCertificate(request, decorator.config);
    return takeCallback(decorator, request.params.sub, request.query.attempt, request.body);
  });
}
