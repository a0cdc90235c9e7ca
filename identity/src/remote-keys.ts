import type { KeyObject } from 'node:crypto';
import { messageOf } from '#shared/errors';
import type { Dependencies } from '#shared/server/dependencies';
import { peerProblem, unexpectedAnswer } from '#shared/server/peers';
import { readPublishedKeys } from './published-keys.js';

/** Anyone can send a token with a made-up kid, and each of those must not cause a request to the peer. */
const COOLDOWN_MS = 2000;
/** After this time the document is fetched again in the background, which is how a withdrawn key stops working. */
const FRESH_MS = 60_000;
/** After this time its keys are not used until it has been fetched again. */
const MAX_AGE_MS = 3_600_000;

/** A peer's signing keys, learned from its identity document. */
export class RemoteKeys {
  #keys = new Map<string, KeyObject[]>();
  #fetchedAt = Number.NEGATIVE_INFINITY;
  #lastFetch?: { endedAt: number; done: Promise<void> };

  constructor(
    private readonly source: { peer: string; url: string; keyName: string },
    private readonly dependencies: Pick<Dependencies, 'clock' | 'peers'>,
  ) {}

  /** The keys that had this kid when the document was last read. */
  cached(kid: string): KeyObject[] {
    return this.#keys.get(kid) ?? [];
  }

  /** Throws 503 if the peer would have to be asked and cannot be. */
  async find(kid: string): Promise<KeyObject[]> {
    if (!this.#keys.has(kid) || this.dependencies.clock() - this.#fetchedAt > MAX_AGE_MS) await this.#refresh();
    else this.keepFresh();
    return this.cached(kid);
  }

  /** Fetches the document in the background, unless it is fresh. */
  keepFresh(): void {
    if (this.dependencies.clock() - this.#fetchedAt > FRESH_MS) this.#refresh().catch(() => {});
  }

  /** Callers share the fetch under way, and its outcome until the cooldown is over. */
  #refresh(): Promise<void> {
    const { clock } = this.dependencies;
    if (this.#lastFetch && clock() - this.#lastFetch.endedAt < COOLDOWN_MS) return this.#lastFetch.done;
    const fetch = {
      endedAt: Number.POSITIVE_INFINITY,
      done: this.#fetch().finally(() => {
        fetch.endedAt = clock();
      }),
    };
    this.#lastFetch = fetch;
    return fetch.done;
  }

  async #fetch(): Promise<void> {
    const { peer, url, keyName } = this.source;
    const answer = await this.dependencies.peers.call(peer, {
      method: 'GET',
      url,
      accept: 'application/json',
    });
    if (answer.status !== 200) throw unexpectedAnswer(`${peer}'s identity route`, url, answer);
    try {
      this.#keys = readPublishedKeys(answer.text, keyName);
    } catch (error) {
      throw peerProblem(peer, url, messageOf(error));
    }
    this.#fetchedAt = this.dependencies.clock();
  }
}
