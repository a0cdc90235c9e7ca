// The airline's orders. Each passenger has a booking of their own at the decorator.
import { randomUUID } from 'node:crypto';
import { type Booking, type BookingApi, BookingApiError, type BookingStatus, type Traveller } from './booking-api.js';
import { conditionsOf, type Offer } from './offers.js';

export interface Order {
  /** Whoever has it may see the order. A real shop has a login here. */
  path: string;
  reference: string;
  offer: Offer;
  bookedAt: Date;
  passengers: Passenger[];
}

export interface Passenger {
  path: string;
  traveller: Traveller;
  seat: string;
  booking: Booking;
  /** The decorator's latest answer. */
  check: BookingStatus;
}

/** The decorator refused this traveller's `field`. Without a `field`, it refused their names. */
export class TravellerRefused extends Error {
  constructor(
    readonly traveller: Traveller,
    readonly field?: keyof Traveller,
  ) {
    super('a traveller was refused');
  }
}

const MAX_ORDERS = 500;

export class Orders {
  /** By path, oldest first. */
  readonly #orders = new Map<string, Order>();

  constructor(
    private readonly api: BookingApi,
    private readonly siteUrl: string,
  ) {}

  find(id: string): Order | undefined {
    return this.#orders.get(`/orders/${id}`);
  }

  /** Books all of the travellers or none. */
  async place(offer: Offer, travellers: Traveller[]): Promise<Order> {
    const [path, reference] = [`/orders/${randomUUID()}`, randomUUID().slice(0, 6).toUpperCase()];
    const order: Order = { path, reference, offer, bookedAt: new Date(), passengers: [] };
    try {
      for (const [index, traveller] of travellers.entries()) {
        const passenger = { path: `${path}/${index + 1}`, traveller, seat: `14${'ABCD'[index]}` };
        order.passengers.push({ ...passenger, ...(await this.#book(order, passenger)) });
      }
    } catch (error) {
      await this.#erase(order);
      throw error;
    }
    this.#orders.set(path, order);
    const [oldest] = this.#orders.values();
    if (oldest && this.#orders.size > MAX_ORDERS) await this.#erase(oldest);
    return order;
  }

  /** Asks the decorator for the verdict. An OK is final, and is kept with its confirmation after the decorator forgets it. */
  async update(passenger: Passenger): Promise<void> {
    if (isCleared(passenger)) return;
    const check = await this.api.statusOf(passenger.booking);
    if (check.subject === passenger.booking.subject && !isCleared(passenger)) passenger.check = check;
  }

  /** Replaces a check that was cancelled, has expired or has used up its attempts. */
  async restart(order: Order, passenger: Passenger): Promise<void> {
    if (isCleared(passenger)) return;
    const fresh = await this.#book(order, passenger);
    const { booking: old } = passenger;
    Object.assign(passenger, fresh);
    await this.api.erase(old);
  }

  async #book(
    { offer, bookedAt, reference }: Order,
    { traveller, seat, path }: Pick<Passenger, 'traveller' | 'seat' | 'path'>,
  ): Promise<Pick<Passenger, 'booking' | 'check'>> {
    try {
      const booking = await this.api.book({
        traveller,
        ...conditionsOf(offer, bookedAt),
        // It is in the QR code, where a bystander can read it, so it names nobody.
        label: `${offer.code}, ${reference}, seat ${seat}`,
        returnUrl: this.siteUrl + path,
      });
      return { booking, check: { subject: booking.subject, status: 'waiting' } };
    } catch (error) {
      const refusal = error instanceof BookingApiError && /^traveller(?:\.(\w+))?:/.exec(error.message);
      throw refusal ? new TravellerRefused(traveller, refusal[1] as keyof Traveller | undefined) : error;
    }
  }

  /** What cannot be erased now expires by itself. */
  async #erase({ path, passengers }: Order): Promise<void> {
    this.#orders.delete(path);
    await Promise.allSettled(passengers.map(({ booking }) => this.api.erase(booking)));
  }
}

export const isCleared = ({ check }: Passenger): boolean => check.status === 'OK';
