// The routes that a booking system calls.
import { hash, timingSafeEqual } from 'node:crypto';
import { type Static, Type } from '@sinclair/typebox';
import { QrContent, Subject } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import { Verdict } from '#shared/protocol/results';
import { formatTime, toSeconds } from '#shared/protocol/time';
import { type Api, empty, problems } from '#shared/server/api';
import { bearerOf, type Guard, guard } from '#shared/server/guard';
import type { Booking } from '../bookings/booking.js';
import { verdictOf } from '../bookings/check.js';
import { book, erase, findBooking, findOrImport } from '../bookings/lifecycle.js';
import { deepLinkOf, qrContentOf } from '../bookings/qr-content.js';
import { BookingRequest, toOrder, warningsFor } from '../bookings/request.js';
import type { Decorator } from '../decorator.js';
import { claimsOf } from '../validation-services/result-token.js';

const security = [{ apiKey: [] }];
const params = Type.Object({ subject: Subject });
const refusals = { 401: 'No valid API key' };
const unknown = { 404: 'Unknown or expired' };

const Booked = Type.Object(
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
const Status = Type.Object(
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

export function bookingApiRoutes(api: Api, decorator: Decorator): void {
  const { admit: preParsing } = byApiKey(decorator.config.apiKeys);

  const create = {
    summary: 'Make a booking',
    security,
    body: BookingRequest,
    response: { 201: Booked, ...problems(refusals) },
  };
  api.post('/bookings', { preParsing, schema: create }, async ({ body }, reply) => {
    const order = toOrder(body);
    const qrClaims = await book(decorator, order);
    const qr = qrContentOf(decorator, qrClaims, order.label);
    reply.code(201);
    return {
      subject: qrClaims.subject,
      qr,
      deepLink: deepLinkOf(qr),
      checkInUrl: `${decorator.config.url}/check-in#${qr.token}`,
      expiresAt: formatTime(toSeconds(qrClaims.expiresAt)),
      warnings: warningsFor(body, toSeconds(decorator.clock())),
    };
  });

  const read = {
    summary: "A booking's status",
    security,
    params,
    response: { 200: Status, ...problems({ ...refusals, ...unknown }) },
  };
  api.get('/bookings/:subject', { preParsing, schema: read }, async ({ params: { subject } }) => {
    return statusOf(subject, await findBooking(decorator, subject));
  });

  const remove = {
    summary: 'Erase a booking',
    security,
    params,
    response: { 204: empty('Erased, or there was none'), ...problems(refusals) },
  };
  api.delete('/bookings/:subject', { preParsing, schema: remove }, async ({ params: { subject } }, reply) => {
    await erase(decorator, subject);
    reply.code(204);
  });

  const initialize = {
    summary: "A booking's QR content. With bookingSystem, an unknown booking is read from there",
    security,
    params,
    response: { 200: QrContent, ...problems({ ...refusals, ...unknown, 410: 'Cancelled' }) },
  };
  api.get('/initialize/:subject', { preParsing, schema: initialize }, ({ params: { subject } }) =>
    findOrImport(decorator, subject),
  );
}

function statusOf(subject: string, { check }: Booking): Static<typeof Status> {
  const last = check.lastVerdict;
  const lastVerdict = last && { result: last.result, confirmation: claimsOf(last.resultToken).confirmation };
  const verdict = verdictOf(check);
  if (!verdict) return { subject, status: check.state === 'declined' ? 'cancelled' : 'waiting', lastVerdict };
  const { result: status, resultToken } = verdict;
  return { subject, status, confirmation: lastVerdict?.confirmation, resultToken, lastVerdict };
}

/** Compares digests, and with every key, so that the time taken tells nothing about any key or its length. */
function byApiKey(apiKeys: string[]): Guard<true> {
  const digestOf = (key: string): Buffer => hash('sha256', key, 'buffer');
  const known = apiKeys.map(digestOf);
  return guard((request) => {
    const given = digestOf(bearerOf(request) ?? '');
    if (known.filter((digest) => timingSafeEqual(digest, given)).length) return true;
    throw new Problem('invalid-api-key', 'This route needs an API key as the bearer token.');
  });
}
