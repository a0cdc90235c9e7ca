// The routes that wallets and the check-in page call with a QR token.
import { type Static, Type } from '@sinclair/typebox';
import { CheckInBooking, TokenRequest } from '#shared/protocol/messages';
import { Verdict } from '#shared/protocol/results';
import { type Api, empty, JWT, jwtAnswer, problems } from '#shared/server/api';
import { EVENT_STREAM, wantsEvents } from '#shared/server/event-stream';
import { bearerOf, guard } from '#shared/server/guard';
import { accessOf } from '../bookings/access.js';
import { beginAttempt } from '../bookings/attempts.js';
import { type StoredVerdict, verdictOf } from '../bookings/check.js';
import { cancel, findByQrToken } from '../bookings/lifecycle.js';
import { consentsOf, deepLinkOf, qrContentOf } from '../bookings/qr-content.js';
import type { Decorator } from '../decorator.js';
import { claimsOf } from '../validation-services/result-token.js';

const security = [{ qrToken: [] }];
const refusals = { 401: 'No valid QR token' };
const gone = { 410: 'The booking is unknown, expired or cancelled' };

const TokenQuery = Type.Object({
  lang: Type.Optional(
    Type.String({
      pattern: '^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{2,8})?$',
      description: "For the reasons, in place of the booking's",
    }),
  ),
});

const Status = Type.Object({ result: Verdict, results: Type.Tuple([]), confirmation: Type.String() });

const statusOf = ({ result, resultToken }: StoredVerdict): Static<typeof Status> => ({
  result,
  results: [],
  confirmation: claimsOf(resultToken).confirmation,
});

export function walletRoutes(api: Api, decorator: Decorator): void {
  const { admit: preParsing, callerOf: qrClaimsOf } = guard((request) =>
    decorator.tokens.readQrToken(bearerOf(request)),
  );

  const token = {
    summary: "Get an access token for a wallet's key",
    security,
    querystring: TokenQuery,
    body: TokenRequest,
    response: {
      200: jwtAnswer('The access token. The header x-nonce holds the nonce'),
      ...problems({
        ...refusals,
        410: `${gone[410]}, or already OK`,
        429: 'Ten attempts were made, or too many requests',
      }),
    },
  };
  api.post('/token', { preParsing, schema: token }, async (request, reply) => {
    const { accessToken, nonce } = await beginAttempt(decorator, qrClaimsOf(request), request.body, request.query.lang);
    reply.header('x-nonce', nonce).type(JWT);
    return accessToken;
  });

  const status = {
    summary: 'The verdict, without reasons',
    security,
    response: {
      200: {
        description:
          "The verdict. For Accept: application/jwt, the provider's result token. For Accept: text/event-stream, the verdict or null, now and at each change",
        content: { 'application/json': { schema: Status }, [JWT]: { schema: Type.String() }, ...EVENT_STREAM },
      },
      204: empty('Waiting'),
      ...problems({ ...refusals, ...gone }),
    },
  };
  // As a plugin, the decorator uses the host's router, which may tell the two paths apart.
  const { ignoreTrailingSlash, routerOptions } = api.initialConfig;
  for (const path of ignoreTrailingSlash || routerOptions?.ignoreTrailingSlash
    ? ['/status']
    : ['/status', '/status/']) {
    api.get(path, { preParsing, schema: status }, async (request, reply) => {
      const qrClaims = qrClaimsOf(request);
      const readVerdict = async (askService: boolean): Promise<StoredVerdict | undefined> =>
        verdictOf((await findByQrToken(decorator, await accessOf(decorator, qrClaims), { askService })).check);
      if (wantsEvents(request)) {
        const read = (isAfterWrite: boolean): Promise<unknown> =>
          readVerdict(!isAfterWrite).then((verdict) => (verdict ? statusOf(verdict) : null));
        return void (await decorator.waitingPages.stream(reply, {
          key: qrClaims.subject,
          until: qrClaims.expiresAt,
          read,
        }));
      }
      const verdict = await readVerdict(true);
      if (!verdict) return void reply.code(204);
      if (!/^application\/jwt\b/i.test(request.headers.accept ?? '')) return statusOf(verdict);
      reply.type(JWT);
      return verdict.resultToken;
    });
  }

  const reject = {
    summary: "Cancel the booking and erase the traveller's data. A trip's check is only marked as declined",
    security,
    response: { 200: empty('Cancelled, unless it was already OK'), ...problems(refusals) },
  };
  // A link checker's HEAD must not cancel a booking.
  api.get('/reject', { preParsing, schema: reject, exposeHeadRoute: false }, (request) =>
    cancel(decorator, qrClaimsOf(request)),
  );

  const page = {
    summary: 'What the check-in page shows',
    security,
    response: { 200: CheckInBooking, ...problems({ ...refusals, ...gone }) },
  };
  api.get('/check-in/booking', { preParsing, schema: page }, async (request) => {
    const { bookings, config } = decorator;
    const access = await accessOf(decorator, qrClaimsOf(request));
    const booking = await findByQrToken(decorator, access, { askService: false });
    const { language } = access.fromTrip ?? booking;
    const order = access.fromTrip?.order ?? bookings.orderOf(access.subject, booking);
    const qr = qrContentOf(decorator, access, language, order?.label);
    const returnUrl = bookings.returnUrlOf(access.subject, booking);
    return { qr, deepLink: deepLinkOf(qr), language, consents: consentsOf(config), returnUrl };
  });
}
