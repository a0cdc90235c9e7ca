// The airline's pages: book, check in, board.
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Sample } from '../samples/certificates.js';
import type { Traveller } from './booking-api.js';
import { isFilled, newForm, noteRefusal, readForm } from './form.js';
import type { Html } from './html.js';
import { CONCERT, FLIGHTS } from './offers.js';
import { isCleared, type Order, type Orders, type Passenger, TravellerRefused } from './orders.js';
import { concertPage, flightsPage } from './pages/book.js';
import { checkInPage, progress } from './pages/check-in.js';
import { privacyPage } from './pages/notices.js';
import { orderPage } from './pages/order.js';
import { passPage } from './pages/pass.js';

export interface Airline {
  orders: Orders;
  decoratorUrl: string;
  /** The travellers that the forms suggest. The check-in page offers `samples` for them. */
  family: Traveller[];
  samples: Sample[];
}

const BOOKING_PAGES = [
  { path: '/', offers: FLIGHTS, page: flightsPage, party: 3 },
  { path: '/concert', offers: [CONCERT], page: concertPage, party: 2 },
] as const;

export const show = (reply: FastifyReply, page: Html): FastifyReply =>
  reply.type('text/html; charset=utf-8').send(page.markup);

export function airlineRoutes(site: FastifyInstance, { orders, decoratorUrl, family, samples }: Airline): void {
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
        if (!(error instanceof TravellerRefused)) throw error;
        noteRefusal(form, error);
      }
      return show(reply.code(400), page(form));
    });
  }

  site.get<{ Params: { id: string } }>('/orders/:id', async ({ params }, reply) => {
    const order = orders.find(params.id);
    if (!order) return reply.callNotFound();
    await Promise.all(order.passengers.map((passenger) => orders.update(passenger)));
    return show(reply, orderPage(order));
  });

  /** Adds a route that first asks the decorator for the verdict, because the browser cannot be trusted with it. */
  function forPassenger(
    method: 'GET' | 'POST',
    suffix: string,
    answer: (reply: FastifyReply, order: Order, passenger: Passenger) => unknown,
  ): void {
    site.route<{ Params: { id: string; number: string } }>({
      method,
      url: `/orders/:id/:number${suffix}`,
      async handler({ params }, reply) {
        const order = orders.find(params.id);
        const passenger = order?.passengers[Number(params.number) - 1];
        if (!order || !passenger) return reply.callNotFound();
        await orders.update(passenger);
        return answer(reply, order, passenger);
      },
    });
  }

  forPassenger('GET', '', (reply, order, passenger) =>
    show(
      reply,
      isCleared(passenger) ? passPage(order, passenger) : checkInPage(order, passenger, decoratorUrl, samples),
    ),
  );
  forPassenger('GET', '/progress', (reply, order, passenger) => show(reply, progress(order, passenger)));
  forPassenger('POST', '/restart', async (reply, order, passenger) => {
    await orders.restart(order, passenger);
    return reply.redirect(passenger.path, 303);
  });

  site.get('/privacy', (_request, reply) => show(reply, privacyPage()));
}
