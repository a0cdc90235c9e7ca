// The airline's pages: book, check in, board, and the desk for staff.
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Sample } from '../samples/certificates.js';
import { isFilled, newForm, noteRefusal, readForm } from './form.js';
import type { Html } from './html.js';
import { CONCERT, FLIGHTS } from './offers.js';
import { checksOf, type Orders, type Traveller } from './orders.js';
import { concertPage, flightsPage } from './pages/book.js';
import { checkInPage, progress } from './pages/check-in.js';
import { deskCheckPage, deskPage } from './pages/desk.js';
import { privacyPage } from './pages/notices.js';
import { passesPage } from './pages/pass.js';

export interface Airline {
  orders: Orders;
  decoratorUrl: string;
  serviceUrl: string;
  /** The travellers that the forms suggest. The pages offer `samples` for them. */
  family: Traveller[];
  samples: Sample[];
}

const BOOKING_PAGES = [
  { path: '/', offers: FLIGHTS, page: flightsPage, party: 3 },
  { path: '/concert', offers: [CONCERT], page: concertPage, party: 2 },
] as const;

const HOLD_PROGRESS_MS = 25_000;

export const show = (reply: FastifyReply, page: Html): FastifyReply =>
  reply.type('text/html; charset=utf-8').send(page.markup);

export function travellerRoutes(site: FastifyInstance, { orders, decoratorUrl, family, samples }: Airline): void {
  for (const { path, offers, page, party } of BOOKING_PAGES) {
    site.get(path, (_request, reply) => show(reply, page(newForm(offers[0].code, family.slice(0, party)))));

    site.post<{ Body?: string }>(path, async ({ body }, reply) => {
      const form = readForm(new URLSearchParams(body));
      const offer = offers.find(({ code }) => code === form.offer);
      if (!offer) form.mistakes.set('offer', 'Choose what to book.');
      try {
        const order = offer && !form.mistakes.size && (await orders.place(offer, form.rows.filter(isFilled)));
        if (order) return reply.redirect(order.path, 303);
      } catch (error) {
        if (!noteRefusal(form, error)) throw error;
      }
      return show(reply.code(400), page(form));
    });
  }

  // Only the decorator's word earns a boarding pass. The element's events come from the browser, and can be faked.
  site.get<{ Params: { id: string } }>('/orders/:id', async ({ params }, reply) => {
    const order = orders.find(params.id);
    if (!order) return reply.callNotFound();
    return show(reply, order.trip.cleared ? passesPage(order) : checkInPage(order, decoratorUrl, samples));
  });

  site.get<{ Params: { id: string }; Querystring: { after?: string } }>(
    '/orders/:id/progress',
    async ({ params, query }, reply) => {
      const order = orders.find(params.id);
      if (!order) return reply.callNotFound();
      const shown = Number(query.after);
      await orders.untilNewer(order, shown, HOLD_PROGRESS_MS);
      return order.trip.revision === shown ? reply.code(204).send() : show(reply, progress(order));
    },
  );

  site.get('/privacy', (_request, reply) => show(reply, privacyPage()));
}

/** A real airline puts these routes behind its staff's login. */
export function deskRoutes(site: FastifyInstance, { orders, decoratorUrl, serviceUrl, samples }: Airline): void {
  site.get('/desk', (_request, reply) => show(reply, deskPage(orders.notCleared())));

  site.route<{ Params: { id: string; check: string }; Body?: string }>({
    method: ['GET', 'POST'],
    url: '/desk/orders/:id/:check',
    async handler({ method, params, body }, reply) {
      const order = orders.find(params.id);
      const check = order && checksOf(order).find(({ id }) => id === params.check);
      if (!order || !check) return reply.callNotFound();

      const decision = new URLSearchParams(body).get('decision');
      if (decision === 'accept' || decision === 'refuse') {
        await orders.decide(order, check, decision === 'accept');
        return reply.redirect(order.trip.cleared ? order.path : '/desk', 303);
      }
      const page = deskCheckPage(order, check, { decoratorUrl, serviceUrl }, samples);
      return show(reply.code(method === 'POST' ? 400 : 200), page);
    },
  });
}
