// All that a shop needs of the decorator: three calls, from its backend, with its API key.

export interface Traveller {
  givenName: string;
  familyName: string;
  dateOfBirth: string;
}

export interface BookingRequest {
  traveller: Traveller;
  trip: { from?: string; to: string; departure?: string; arrival: string };
  categories?: string[];
  label?: string;
  returnUrl?: string;
}

export interface Booking {
  subject: string;
  qr: object;
  checkInUrl: string;
}

/** The decorator's answer. The airline adds the status `expired`, for a 404. */
export interface BookingStatus {
  subject: string;
  status: 'waiting' | 'cancelled' | 'expired' | 'OK' | 'NOK' | 'CHK';
  confirmation?: string;
  resultToken?: string;
}

/** Without a status, there was no answer. The message of a 400 begins with the field that is wrong. */
export class BookingApiError extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

export class BookingApi {
  constructor(
    readonly url: string,
    private readonly apiKey: string,
  ) {}

  async book(request: BookingRequest): Promise<Booking> {
    return (await this.call('POST', '/bookings', request)).json() as Promise<Booking>;
  }

  async statusOf({ subject }: Booking): Promise<BookingStatus> {
    try {
      return (await (await this.call('GET', `/bookings/${subject}`)).json()) as BookingStatus;
    } catch (error) {
      if (error instanceof BookingApiError && error.status === 404) return { subject, status: 'expired' };
      throw error;
    }
  }

  async erase({ subject }: Booking): Promise<void> {
    await this.call('DELETE', `/bookings/${subject}`);
  }

  private async call(method: string, route: string, body?: object): Promise<Response> {
    const response = await fetch(this.url + route, {
      method,
      headers: { authorization: `Bearer ${this.apiKey}`, ...(body && { 'content-type': 'application/json' }) },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(10_000),
    }).catch(() => {
      throw new BookingApiError('The decorator does not answer.');
    });
    if (response.ok) return response;
    const { detail } = (await response.json()) as { detail: string };
    throw new BookingApiError(detail, response.status);
  }
}
