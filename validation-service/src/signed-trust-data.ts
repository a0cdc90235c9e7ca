// Signs what the service publishes, whenever that changes, so that a request only has to send it.
import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Logger } from 'pino';
import { signJwt } from '#identity/jwt';
import { type PublishedTrustData, TRUST_DATA_TYPE, TRUST_DATA_VERSION } from '#judging/published';
import { messageOf } from '#shared/errors';
import { Problem } from '#shared/protocol/problem';
import type { Published, Publisher } from '#trust-data/publishing/publisher';
import type { Service } from './service.js';

const POLL_EVERY_MS = 250;
/** After a start, requests wait this long for filters that are up to date. Large lists take longer to publish. */
const FIRST_WAIT_MS = 15_000;

interface SignedDocument {
  /** It leaves out the time and the signature, so all instances give the same one. */
  etag: string;
  gzipped: Buffer;
}

interface Signed extends Pick<Published, 'filters' | 'staleAt' | 'revision'> {
  kid: string;
  /** By the provider whose rules it adds. */
  documents: Map<string | undefined, SignedDocument>;
}

export class SignedTrustData {
  readonly #closing = new AbortController();
  readonly #watching: Promise<void>;
  #signed?: Signed;
  #endFirstWait = (): void => {};
  readonly #firstWait = new Promise<void>((resolve) => {
    this.#endFirstWait = resolve;
  });

  constructor(
    private readonly service: Service,
    readonly publisher: Publisher,
    log: Logger,
  ) {
    this.#watching = this.#watch(log);
  }

  async latest(): Promise<Signed> {
    if (this.service.trustData.snapshot()) await this.#firstWait;
    if (!this.#signed) throw new Problem('not-ready', 'The trust data has not been published yet.');
    return this.#signed;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([this.publisher.close(), this.#watching]);
  }

  async #watch(log: Logger): Promise<void> {
    const { signal } = this.#closing;
    let waitUntil: number | undefined;
    let logged: string | undefined;
    while (!signal.aborted) {
      if (this.service.trustData.snapshot()) waitUntil ??= Date.now() + FIRST_WAIT_MS;
      const cause = await this.#signIfChanged().then(() => undefined, messageOf);
      if (cause && cause !== logged) log.error({ cause }, 'trust data could not be published');
      logged = cause;
      if (waitUntil && Date.now() > waitUntil) this.#endFirstWait();
      await sleep(POLL_EVERY_MS, undefined, { signal }).catch(() => {});
    }
    this.#endFirstWait();
  }

  async #signIfChanged(): Promise<void> {
    const { config, keys } = this.service;
    const published = await this.publisher.current();
    if (!published) return;
    const { filters, staleAt, revision, isCurrent } = published;
    const key = keys.active('signing');
    if (revision !== this.#signed?.revision || key.kid !== this.#signed.kid) {
      const iat = Date.now() / 1000;
      const documents: Signed['documents'] = new Map();
      for (const provider of [undefined, ...config.providers.map(({ identity }) => identity)]) {
        const contents = { version: TRUST_DATA_VERSION, iss: config.url, ...published.contents(provider) };
        const etag = hash('sha256', key.kid + JSON.stringify(contents), 'base64url');
        const jws = signJwt(key, { ...contents, iat } satisfies PublishedTrustData, { typ: TRUST_DATA_TYPE });
        documents.set(provider, { etag, gzipped: await promisify(gzip)(jws) });
      }
      this.#signed = { filters, staleAt, revision, kid: key.kid, documents };
    }
    if (isCurrent) this.#endFirstWait();
  }
}
