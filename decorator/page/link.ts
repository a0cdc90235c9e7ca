// What the page asks of the decorator, with the token from its link.
import { readEvents } from './event-stream.js';

/** Why a link can no longer be used. */
export type EndReason = 'expired' | 'closed';

const END_REASONS: Record<number, EndReason> = { 401: 'expired', 410: 'closed' };
const MIN_PAUSE_MS = 2000;
/** Where streams do not get through, each pause costs two requests. */
const MAX_PAUSE_MS = 30_000;
/** Browsers open six HTTP/1.1 connections to a host, and a shop's page may hold an element for each passenger. */
const MAX_STREAMS = 3;
/** An element that finds no free stream asks this often instead. */
const WITHOUT_STREAM_MS = 5000;

let openStreams = 0;

export class Link {
  /** Gives undefined if the link has no token. */
  static parse(checkInUrl: string): Link | undefined {
    const [, page, token] = /^([^#]+)#([\w-]+\.[\w-]+\.[\w-]+)$/.exec(checkInUrl.trim()) ?? [];
    return page && token ? new Link(page, token) : undefined;
  }

  private constructor(
    private readonly page: string,
    private readonly token: string,
  ) {}

  get isTrip(): boolean {
    return this.token.startsWith('trip.');
  }

  /** Gives null for an empty answer. */
  async get<Body>(route: string): Promise<Body | EndReason> {
    const response = await this.request(route, 'application/json', AbortSignal.timeout(15_000));
    return END_REASONS[response.status] ?? JSON.parse((await response.text()) || 'null');
  }

  /** Reports what `route` says, now and at each change. A hidden tab waits, and catches up when it is shown. */
  async watch<Body>(route: string, signal: AbortSignal, report: (body: Body | EndReason) => void): Promise<void> {
    const tell = (body: Body | EndReason): unknown => signal.aborted || report(body);
    for (let pause = MIN_PAUSE_MS; !signal.aborted; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      if (!document.hidden) {
        const began = Date.now();
        const wasTold = await this.stream(route, signal, tell);
        if (signal.aborted) return;
        if (!wasTold) await this.get<Body>(route).then(tell, () => undefined);
        else if (Date.now() - began > MAX_PAUSE_MS) pause = MIN_PAUSE_MS;
      }
      // The pauses differ, so that the pages of a server that restarts do not all come back at once.
      const varied = pause < MAX_PAUSE_MS ? pause * (0.5 + Math.random() / 2) : pause;
      await pauseOrReturn(openStreams < MAX_STREAMS ? varied : Math.min(varied, WITHOUT_STREAM_MS));
    }
  }

  /** Listens until the stream ends or the tab is hidden. Gives false if no event came. */
  private async stream<Body>(
    route: string,
    signal: AbortSignal,
    tell: (body: Body | EndReason) => void,
  ): Promise<boolean> {
    if (openStreams >= MAX_STREAMS) return false;
    const connection = new AbortController();
    const close = (): void => connection.abort();
    signal.addEventListener('abort', close, { signal: connection.signal });
    document.addEventListener('visibilitychange', close, { signal: connection.signal });
    let wasTold = false;
    openStreams++;
    try {
      for await (const event of readEvents(this.request(route, 'text/event-stream', connection.signal), close)) {
        wasTold = true;
        tell(event as Body);
      }
    } catch {
      // The caller asks in the plain way, and tries again.
    } finally {
      openStreams--;
      close();
    }
    return wasTold;
  }

  private async request(route: string, accept: string, signal: AbortSignal): Promise<Response> {
    const response = await fetch(new URL(route, new URL(this.page, document.baseURI)), {
      headers: { authorization: `Bearer ${this.token}`, accept },
      cache: 'no-store',
      credentials: 'omit',
      redirect: 'error',
      signal,
    });
    if (response.ok || response.status in END_REASONS) return response;
    throw new Error(`the decorator answered ${response.status}`);
  }
}

/** Waits for this long, or until the traveller returns to the tab. */
function pauseOrReturn(milliseconds: number): Promise<void> {
  const done = new AbortController();
  return new Promise<void>((resolve) => {
    setTimeout(resolve, milliseconds);
    document.addEventListener('visibilitychange', () => document.hidden || resolve(), { signal: done.signal });
  }).then(() => done.abort());
}
