// What the page asks of the decorator, with the QR token from its link.
import type { CheckInBooking } from '#shared/protocol/messages';
import type { Verdict } from '#shared/protocol/results';

/** All that the provider learns. */
export interface Status {
  result: Verdict;
  confirmation: string;
}

/** Why a link can no longer be used. */
export type Ending = 'expired' | 'closed';

const ENDINGS: Record<number, Ending> = { 401: 'expired', 410: 'closed' };
const POLL_MILLISECONDS = 2000;
const MAX_POLL_MILLISECONDS = 30_000;

export class BookingLink {
  /** Nothing, if the link has lost its token. */
  static parse(checkInUrl: string): BookingLink | undefined {
    const [, page, token] = /^([^#]+)#([\w-]+\.[\w-]+\.[\w-]+)$/.exec(checkInUrl.trim()) ?? [];
    return page && token ? new BookingLink(page, token) : undefined;
  }

  private wake = (): void => {};

  private constructor(
    private readonly page: string,
    private readonly token: string,
  ) {}

  async read(): Promise<CheckInBooking | Ending> {
    const response = await this.get('check-in/booking');
    return ENDINGS[response.status] ?? response.json();
  }

  /** Nothing while the booking waits. */
  async status(): Promise<Status | Ending | undefined> {
    const response = await this.get('status');
    return response.status === 204 ? undefined : (ENDINGS[response.status] ?? response.json());
  }

  async cancel(): Promise<void> {
    await this.get('reject');
  }

  /** Asks for the status again and again: less often while the decorator fails, and not at all in a hidden tab. */
  async watch(signal: AbortSignal, report: (status: Status | Ending) => void): Promise<void> {
    document.addEventListener('visibilitychange', () => this.askNow(), { signal });
    let pause = POLL_MILLISECONDS;
    let nextTurn = this.sleep(pause);
    for (;;) {
      await nextTurn;
      if (signal.aborted) return;
      // Set before asking, so that an `askNow` during the request is not lost.
      nextTurn = this.sleep(pause);
      if (document.hidden) continue;
      try {
        const status = await this.status();
        if (status && !signal.aborted) report(status);
        pause = POLL_MILLISECONDS;
      } catch {
        pause = Math.min(pause * 2, MAX_POLL_MILLISECONDS);
      }
    }
  }

  askNow(): void {
    this.wake();
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      setTimeout(resolve, milliseconds);
    });
  }

  private async get(route: string): Promise<Response> {
    const response = await fetch(new URL(route, new URL(this.page, document.baseURI)), {
      headers: { authorization: `Bearer ${this.token}`, accept: 'application/json' },
      cache: 'no-store',
      credentials: 'omit',
      redirect: 'error',
      signal: AbortSignal.timeout(15_000),
    });
    if (response.ok || response.status in ENDINGS) return response;
    throw new Error(`the decorator answered ${response.status}`);
  }
}
