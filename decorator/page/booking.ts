// What the page asks of the decorator, with the QR token from its link.
import type { CheckInBooking } from '#shared/protocol/messages';
import type { Verdict } from '#shared/protocol/results';

/** All that the provider learns. */
export interface Status {
  result: Verdict;
  confirmation: string;
}

/** Why a link can no longer be used. */
export type EndReason = 'expired' | 'closed';

const END_REASONS: Record<number, EndReason> = { 401: 'expired', 410: 'closed' };
const POLL_MILLISECONDS = 2000;
const MAX_POLL_MILLISECONDS = 30_000;

export class BookingLink {
  /** Gives undefined if the link has no token. */
  static parse(checkInUrl: string): BookingLink | undefined {
    const [, page, token] = /^([^#]+)#([\w-]+\.[\w-]+\.[\w-]+)$/.exec(checkInUrl.trim()) ?? [];
    return page && token ? new BookingLink(page, token) : undefined;
  }

  private wake = (): void => {};

  private constructor(
    private readonly page: string,
    private readonly token: string,
  ) {}

  async read(): Promise<CheckInBooking | EndReason> {
    const response = await this.get('check-in/booking');
    return END_REASONS[response.status] ?? response.json();
  }

  /** Gives undefined while the booking has no verdict. */
  async status(): Promise<Status | EndReason | undefined> {
    const response = await this.get('status');
    return response.status === 204 ? undefined : (END_REASONS[response.status] ?? response.json());
  }

  async cancel(): Promise<void> {
    await this.get('reject');
  }

  /** Asks for the status again and again: less often while the decorator fails, and not at all in a hidden tab. */
  async watch(signal: AbortSignal, report: (status: Status | EndReason) => void): Promise<void> {
    document.addEventListener('visibilitychange', () => this.pollNow(), { signal });
    let pause = POLL_MILLISECONDS;
    let nextPoll = this.sleep(pause);
    for (;;) {
      await nextPoll;
      if (signal.aborted) return;
      // The timer is set before the request, so that a `pollNow` during the request is not lost.
      nextPoll = this.sleep(pause);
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

  pollNow(): void {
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
    if (response.ok || response.status in END_REASONS) return response;
    throw new Error(`the decorator answered ${response.status}`);
  }
}
