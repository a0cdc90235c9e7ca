import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import { Gauge } from 'prom-client';
import { Problem } from '../protocol/problem.js';
import { DueQueue } from '../store/due-queue.js';
import type { Dependencies } from './dependencies.js';
import { openStream } from './event-stream.js';

/** A notice from the store can be lost. This is also well within the minute after which proxies close a quiet connection. */
const REREAD_MS = 30_000;
const RETRY_MS = 3000;
/** Reading in batches is cheaper. The limit spreads the reads after a restart of Redis over some seconds. */
const BATCH = { everyMs: 1000, keys: 2000 };
/** Enough for a large party with two devices each. Without it, one link could take all the places. */
const MAX_PAGES_PER_KEY = 50;
const MAX_UNSENT_BYTES = 256 * 1024;

/** What a page waits for. */
interface Watched {
  /** The store's key whose writes can change the state. */
  key: string;
  /** When the page's token expires, in milliseconds. */
  until: number;
  /**
   * Gives the state as JSON. A 503 is tried again; any other error ends the stream.
   * `isAfterWrite` means that the store has the news, so there is no need to ask a peer.
   */
  read(isAfterWrite: boolean): Promise<unknown>;
}

interface Page extends Watched {
  /** It is missing until the first read has succeeded. */
  stream?: ServerResponse;
  sent?: string;
  isReading: boolean;
  /** The key was written during the read that is under way, so the read's result may be out of date. */
  isStale: boolean;
}

/** The pages that wait at this process for a record to change. Each gets the record's state as server-sent events. */
export class WaitingPages {
  readonly #pages = new Map<string, Set<Page>>();
  /** When each key's pages are read again without a notice. */
  readonly #due = new DueQueue();
  #count = 0;
  #timer?: NodeJS.Timeout;
  #isClosed = false;

  constructor(
    private readonly capacity: number,
    private readonly dependencies: Pick<Dependencies, 'clock' | 'metrics' | 'store'>,
  ) {
    // The page that a write concerns may be waiting at another instance.
    dependencies.store.announceWrites();
    const gauge: Gauge = new Gauge({
      name: 'dcc_waiting_pages',
      help: 'Open check-in pages that wait for a verdict',
      registers: [dependencies.metrics],
      collect: () => gauge.set(this.#count),
    });
  }

  /** Answers a request with the state, and keeps the answer open for changes. It throws what the first read throws. */
  async stream(reply: FastifyReply, { key, until, read }: Watched): Promise<void> {
    const page: Page = { key, until, read, isReading: true, isStale: false };
    // The page is listed before the first read, so that a write during that read is noticed.
    this.#add(page);
    try {
      page.sent = JSON.stringify(await page.read(false));
    } catch (error) {
      this.#remove(page);
      throw error;
    }
    page.stream = openStream(reply).on('close', () => this.#remove(page));
    page.stream.write(`data: ${page.sent}\n\n`);
    page.isReading = false;
    if (this.#isClosed || reply.request.socket.destroyed) this.#remove(page);
    else if (page.isStale) void this.#refresh(page, true);
  }

  /** Ends every stream, so that none keeps the server from stopping. The pages then connect to another instance. */
  close(): void {
    this.#isClosed = true;
    clearInterval(this.#timer);
    for (const pages of this.#pages.values()) for (const page of pages) this.#remove(page);
  }

  #add(page: Page): void {
    const pages = this.#pages.get(page.key) ?? new Set();
    if (this.#isClosed) throw new Problem('not-ready', 'The server is stopping.');
    if (this.#count >= this.capacity) throw new Problem('overloaded', 'Too many pages are waiting (maxWaitingPages).');
    if (pages.size >= MAX_PAGES_PER_KEY) throw new Problem('overloaded', 'Too many pages are waiting with this link.');
    this.#timer ??= this.#start();
    if (!pages.size) this.#due.set(page.key, this.dependencies.clock() + REREAD_MS);
    this.#pages.set(page.key, pages.add(page));
    this.#count++;
  }

  #remove(page: Page): void {
    page.stream?.end();
    const pages = this.#pages.get(page.key);
    if (!pages?.delete(page)) return;
    this.#count--;
    if (pages.size) return;
    this.#pages.delete(page.key);
    this.#due.delete(page.key);
  }

  /** An instance at which no page has waited yet is spared the notices. */
  #start(): NodeJS.Timeout {
    const { clock, store } = this.dependencies;
    store.subscribe({
      onWrite: (key) => this.#refreshAll(key, true),
      onGap: () => {
        for (const key of this.#pages.keys()) this.#due.set(key, 0);
      },
    });
    return setInterval(() => {
      for (const key of this.#due.take(clock(), BATCH.keys)) this.#refreshAll(key, false);
    }, BATCH.everyMs).unref();
  }

  #refreshAll(key: string, isAfterWrite: boolean): void {
    const pages = this.#pages.get(key);
    if (!pages) return;
    this.#due.set(key, this.dependencies.clock() + REREAD_MS);
    for (const page of pages) {
      if (page.isReading) page.isStale = true;
      else void this.#refresh(page, isAfterWrite);
    }
  }

  /** A page has one read at a time, so an older state never follows a newer one. */
  async #refresh(page: Page, isAfterWrite: boolean): Promise<void> {
    const { clock } = this.dependencies;
    if (clock() >= page.until) return this.#remove(page);
    page.isReading = true;
    page.isStale = false;
    let state = page.sent;
    try {
      state = JSON.stringify(await page.read(isAfterWrite));
    } catch (error) {
      // The page connects again, and is then told the error, which is also logged.
      if (!(error instanceof Problem) || error.status !== 503) return this.#remove(page);
      if (this.#pages.has(page.key)) this.#due.set(page.key, clock() + RETRY_MS);
    }
    if (!this.#pages.get(page.key)?.has(page)) return;
    // A comment shows the page and any proxy that the connection is alive.
    page.stream?.write(state === page.sent ? ':\n\n' : `data: ${state}\n\n`);
    page.sent = state;
    page.isReading = false;
    // Events would pile up in memory for a client that does not read them.
    if (Number(page.stream?.writableLength) > MAX_UNSENT_BYTES) page.stream?.destroy();
    else if (page.isStale) await this.#refresh(page, true);
  }
}
