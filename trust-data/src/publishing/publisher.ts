// Keeps the published filters in step with the sources, in a serving process.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { PublishedTrustData } from '#judging/published';
import { messageOf } from '#shared/errors';
import type { CachedCopy } from '../sources/cache/source-cache.js';
import type { SourcesConfig } from '../sources/config.js';
import { mergeCopies } from '../sources/copy.js';
import { Refresher } from '../sources/refresher.js';
import { Schedule } from '../sources/schedule.js';
import type { TrustData } from '../sources/trust-data.js';
import { type Publication, PublicationStore } from './store.js';

const POLL_EVERY_MS = 250;
/** Publishing again drops what has expired, and replaces files that have gone missing. */
const REPUBLISH_MS = 6 * 3_600_000;
/** `staleAt` moves with every refresh. In steps of this share of `maxStaleSeconds`, caches keep their copies. */
const STALE_STEPS = 48;

type Contents = Omit<PublishedTrustData, 'version' | 'iss' | 'iat'>;

export interface Published {
  filters: Publication;
  /** Whether the filters are those of the copies that the service judges with. */
  isCurrent: boolean;
  staleAt: number;
  /** Changes whenever the contents may have. */
  revision: string;
  contents(provider?: string): Contents;
}

export class Publisher {
  readonly store: PublicationStore;
  readonly #sourceIds: string[];
  readonly #refresher: Refresher;
  readonly #closing = new AbortController();
  readonly #watching: Promise<void>;
  #filters?: Publication;
  #stamp?: string;
  /** By source, when the copy that the filters were made from was last known to be current. */
  #checkedAt = new Map<string, number>();

  /** With `refresh` it makes the filters. Otherwise it follows the process that does. */
  constructor(
    private readonly config: SourcesConfig,
    private readonly trustData: TrustData,
    { refresh, log }: { refresh: boolean; log: Logger },
  ) {
    this.#sourceIds = this.#inputs().map(({ source }) => source.id);
    this.store = new PublicationStore(trustData.dataDir, this.#sourceIds);
    this.#refresher = new Refresher(trustData.dataDir);
    this.#watching = refresh ? this.#watch(log) : Promise.resolve();
  }

  /** What can be published now. Nothing until the sources have loaded and filters have been made. */
  async current(): Promise<Published | undefined> {
    const filters = await this.#follow();
    const snapshot = this.trustData.snapshot();
    if (!filters || !snapshot) return undefined;
    const { maxStaleSeconds, unrestricted } = this.config;
    const step = Math.ceil(maxStaleSeconds / STALE_STEPS);
    const rounded = (time: number): number => Math.floor(time / step) * step;

    // Filters that lag behind their source must not seem as fresh as that source.
    for (const { source, serving, checkedAt } of this.#inputs()) {
      if (source.dataType !== 'revocations') continue;
      const made = filters.sources[source.id];
      const known = Math.max(made?.checkedAt ?? 0, this.#checkedAt.get(source.id) ?? 0);
      this.#checkedAt.set(source.id, made?.digest === serving?.digest ? checkedAt : known);
    }
    const oldest = Math.min(Date.now(), ...this.#checkedAt.values()) / 1000;
    const staleAt = rounded(Math.min(snapshot.staleAt ?? Infinity, oldest + maxStaleSeconds));
    const ownStaleAt = new Map(Object.entries(snapshot.providerStaleAt).map(([name, time]) => [name, rounded(time)]));

    const loaded = this.trustData.sources.flatMap(({ source, serving }) => (serving ? { source, serving } : []));
    const copiesOf = (provider?: string): CachedCopy['copy'][] =>
      loaded.filter(({ source }) => source.provider === provider).map(({ serving }) => serving.copy);
    return {
      filters,
      isCurrent: this.#isCurrent(filters),
      staleAt,
      revision: JSON.stringify([
        filters.finishedAt,
        staleAt,
        [...ownStaleAt],
        loaded.map(({ serving }) => serving.digest),
      ]),
      contents(identity) {
        // Revocations that have been mended since are still missing from filters that lag behind.
        const lacking = { refused: [], incomplete: filters.incomplete };
        const { signers, rules, valueSets, incomplete = [] } = mergeCopies([...copiesOf(undefined), lacking]);
        const revocations = filters.lists.map(({ partitions: _, expires: __, ...list }) => list);
        const contents = { staleAt, signers, rules, valueSets, unrestricted, incomplete, revocations };
        if (!identity) return contents;
        const provider = { identity, rules: mergeCopies(copiesOf(identity)).rules, staleAt: ownStaleAt.get(identity) };
        return { ...contents, provider };
      },
    };
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#refresher.stop();
    await this.#watching;
  }

  /** Filters depend on the signers too, as those say which state a kid belongs to. */
  #inputs(): TrustData['sources'] {
    return this.trustData.sources.filter(({ source }) => ['trust', 'revocations'].includes(source.dataType));
  }

  #isCurrent({ sources }: Publication): boolean {
    return this.#inputs().every(({ source, serving }) => sources[source.id]?.digest === serving?.digest);
  }

  /** If `dataDir` has no usable publication, the one that is held stays in use. */
  async #follow(): Promise<Publication | undefined> {
    const stamp = await this.store.stamp();
    const latest = stamp === this.#stamp ? undefined : await this.store.latest();
    if (latest) [this.#filters, this.#stamp] = [latest, stamp];
    return this.#filters;
  }

  async #watch(log: Logger): Promise<void> {
    const { signal } = this.#closing;
    const schedule = new Schedule(this.config.refreshSeconds * 1000);
    let hasFailed = false;
    while (!signal.aborted) {
      if (this.trustData.snapshot() && (!hasFailed || schedule.isDue(Date.now()))) {
        const cause: string | undefined = await this.#publishIfDue(hasFailed).catch(messageOf);
        hasFailed = cause !== undefined && !signal.aborted;
        if (hasFailed) {
          log.error({ cause }, 'revocations could not be published');
          schedule.failed(Date.now(), this.#filters !== undefined);
        } else schedule.succeeded();
      }
      await sleep(POLL_EVERY_MS, undefined, { signal }).catch(() => {});
    }
  }

  /** Gives the cause if it fails. */
  async #publishIfDue(isRetry: boolean): Promise<string | undefined> {
    const filters = await this.#follow();
    const isAsked = await this.store.cache.takeRequest();
    const isRecent = filters && Math.abs(Date.now() - filters.finishedAt) < REPUBLISH_MS;
    const isWhole = !isAsked && !isRetry && this.#stamp === (await this.store.stamp());
    if (this.#closing.signal.aborted || (isRecent && isWhole && this.#isCurrent(filters))) return undefined;
    return this.#refresher.publish(this.#sourceIds);
  }
}
