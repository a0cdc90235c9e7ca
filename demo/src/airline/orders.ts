// The airline's orders. Each is one trip at the decorator, whose state arrives by webhook.
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { Client, TripState, WebhookEvent } from 'dcc-validation/client';
import { categoriesOf, journeyOf, type Leg, type Offer, REQUIREMENTS } from './offers.js';

export interface Traveller {
  givenName: string;
  familyName: string;
  dateOfBirth: string;
}

export interface Order {
  /** Whoever has it may see the order. A real shop has a login here. */
  path: string;
  reference: string;
  offer: Offer;
  bookedAt: Date;
  travellers: Traveller[];
  checkInUrl: string;
  trip: TripState;
  /** Kept only so that the demo can show it. */
  lastEvent?: WebhookEvent;
}

/** One of a trip's checks, with the traveller and the leg that its ids stand for. */
export type Check = Omit<TripState['checks'][number], 'traveller' | 'leg'> & { traveller: Traveller; leg: Leg };

const MAX_ORDERS = 500;

export class Orders {
  /** By the trip's id, oldest first. */
  readonly #orders = new Map<string, Order>();
  readonly #changes = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly client: Client,
    private readonly siteUrl: string,
  ) {}

  find(id: string): Order | undefined {
    return [...this.#orders.values()].find(({ path }) => path === `/orders/${id}`);
  }

  /** The newest comes first. */
  notCleared(): Order[] {
    return [...this.#orders.values()].filter(({ trip }) => !trip.cleared).reverse();
  }

  async place(offer: Offer, travellers: Traveller[]): Promise<Order> {
    const [path, reference, bookedAt] = [`/orders/${randomUUID()}`, randomUUID().slice(0, 6).toUpperCase(), new Date()];
    const { checkInUrl, ...trip } = await this.client.trips.create({
      reference,
      travellers,
      legs: offer.legs.map((leg) => {
        const { accept, fromAgeMonths } = REQUIREMENTS[leg.requires];
        return { id: leg.code, ...journeyOf(leg, bookedAt), requires: [{ accept, fromAgeMonths }] };
      }),
      categories: categoriesOf(offer),
      // It is in the QR codes, where a bystander can read it, so it names nobody.
      label: offer.title,
      returnUrl: this.siteUrl + path,
    });
    const order = { path, reference, offer, bookedAt, travellers, checkInUrl, trip };
    this.#orders.set(trip.id, order);

    const [oldest] = this.#orders.keys();
    if (oldest && this.#orders.size > MAX_ORDERS) {
      this.#orders.delete(oldest);
      // A trip that cannot be erased now expires by itself.
      await this.client.trips.delete(oldest).catch(() => {});
    }
    return order;
  }

  /** Takes a webhook's event, once its signature has been checked. */
  receive(event: WebhookEvent): void {
    if (event.type !== 'trip.updated') return;
    const order = this.#orders.get(event.data.id);
    if (order && this.#update(order, event.data)) order.lastEvent = event;
  }

  async decide(order: Order, check: Check, accepted: boolean): Promise<void> {
    this.#update(order, await this.client.trips.decide(order.trip.id, check.id, { accepted, by: 'desk 1' }));
  }

  /** Waits until the trip is past this revision, or the time is up. */
  async untilNewer({ trip }: Order, revision: number, timeoutMs: number): Promise<void> {
    if (trip.revision !== revision) return;
    await once(this.#changes, trip.id, { signal: AbortSignal.timeout(timeoutMs) }).catch(() => {});
  }

  /** An event can come twice or late, so an older state never replaces a newer one. Gives whether it was taken. */
  #update(order: Order, trip: TripState): boolean {
    if (trip.revision < order.trip.revision) return false;
    order.trip = trip;
    this.#changes.emit(trip.id);
    return true;
  }
}

/** Travellers were booked without ids, so theirs are their positions, from 1. */
export const checksOf = ({ trip, travellers, offer }: Order): Check[] =>
  trip.checks.map((check) => ({
    ...check,
    traveller: travellers[Number(check.traveller) - 1] as Traveller,
    leg: offer.legs.find(({ code }) => code === check.leg) as Leg,
  }));
