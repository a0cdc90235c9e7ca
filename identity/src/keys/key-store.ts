import type { X509Certificate } from 'node:crypto';
import type { Logger } from 'pino';
import { InputError, messageOf } from '#shared/errors';
import type { Clock } from '#shared/protocol/time';
import { type KeyFor, type KeyPair, readKey, type StorageKey } from './key.js';
import { isRetired, type Purpose, readManifest } from './manifest.js';

const RELOAD_MS = 1000;

interface Loaded {
  manifest: string;
  /** Newest first. */
  keys: (KeyPair | StorageKey)[];
}

/** A server's own keys. It follows its folder, so that a rotation needs no restart. */
export class KeyStore {
  readonly #reloader = setInterval(() => this.#reload(), RELOAD_MS).unref();
  #loggedCause?: string;

  private constructor(
    private loaded: Loaded,
    private readonly load: (previous: Loaded) => Promise<Loaded>,
    private readonly dependencies: { clock: Clock; log: Logger },
  ) {}

  static async open(
    folder: string,
    purposes: readonly Purpose[],
    dependencies: { clock: Clock; log: Logger },
  ): Promise<KeyStore> {
    async function load(previous?: Loaded): Promise<Loaded> {
      const listed = await readManifest(folder);
      const manifest = JSON.stringify(listed);
      if (manifest === previous?.manifest) return previous;
      const missing = purposes.find((purpose) => !listed.some((key) => key.purpose === purpose && !key.retiredAt));
      if (missing) throw new InputError(`keys: ${folder} has no ${missing} key`);
      const keys = listed.filter((key) => !isRetired(key, dependencies.clock())).map((key) => readKey(folder, key));
      return { manifest, keys: keys.sort((a, b) => b.number - a.number) };
    }
    return new KeyStore(await load(), load, dependencies);
  }

  /** Every key that has not retired, the next one included. */
  accepted<P extends Purpose>(purpose: P): KeyFor<P>[] {
    const now = this.dependencies.clock();
    return this.loaded.keys.filter((key) => key.purpose === purpose && !isRetired(key, now)) as KeyFor<P>[];
  }

  /** The newest key whose `activeFrom` has passed. On a clock that is behind there is none, so the oldest is used. */
  active<P extends Purpose>(purpose: P): KeyFor<P> {
    const keys = this.accepted(purpose);
    if (keys.length === 1) return keys[0] as KeyFor<P>;
    const now = this.dependencies.clock();
    return (keys.find(({ activeFrom }) => Date.parse(activeFrom) <= now) ?? keys.at(-1)) as KeyFor<P>;
  }

  /** The signing keys to publish. The active one comes first, for readers that take the first. */
  signingKeys(): KeyPair[] {
    return [...new Set([this.active('signing'), ...this.accepted('signing')])];
  }

  /** The certificates of the keys that no rotation has replaced, by name. */
  certificates(): [string, X509Certificate][] {
    return this.loaded.keys.flatMap((key) =>
      'certificate' in key && !key.retiredAt ? [[`${key.purpose} key`, key.certificate]] : [],
    );
  }

  close(): void {
    clearInterval(this.#reloader);
  }

  async #reload(): Promise<void> {
    try {
      const loaded = await this.load(this.loaded);
      if (loaded !== this.loaded) this.dependencies.log.info('the keys have changed');
      this.loaded = loaded;
      this.#loggedCause = undefined;
    } catch (error) {
      const cause = messageOf(error);
      if (cause !== this.#loggedCause)
        this.dependencies.log.error({ cause }, 'the key folder is unusable; the keys read before stay in use');
      this.#loggedCause = cause;
    }
  }
}
