// The routes that a booking system calls.
import { Type } from '@sinclair/typebox';
import { Booked, BookingRequest, BookingStatus } from '#shared/protocol/booking-api';
import { QrContent, Subject } from '#shared/protocol/messages';
import { formatTime, toSeconds } from '#shared/protocol/time';
import { type Api, empty, problems } from '#shared/server/api';
import { statusOf } from '../bookings/booking.js';
import { book, erase, findBooking, findOrImport } from '../bookings/lifecycle.js';
import { deepLinkOf, qrContentOf } from '../bookings/qr-content.js';
import { toOrder, warningsFor } from '../bookings/request.js';
import type { Decorator } from '../decorator.js';
import { byApiKey } from './api-key.js';

const security = [{ apiKey: [] }];
const params = Type.Object({ subject: Subject });
const refusals = { 401: 'No valid API key' };
const unknown = { 404: 'Unknown or expired' };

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
    const qr = qrContentOf(decorator, qrClaims, order.conditions.lang, order.label);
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
    response: { 200: BookingStatus, ...problems({ ...refusals, ...unknown }) },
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
