// A device's copy of what the service publishes, and how a sync replaces it.
import type { PublishedFile, PublishedList, PublishedTrustData } from '#judging/published';
import { buildSnapshot, type Snapshot } from '#judging/snapshot';
import { messageOf } from '#shared/errors';
import { SyncError } from './download.js';
import { bytesOf, FilterFiles, parseIndex } from './files.js';
import { type VerifierStorage, within } from './storage.js';
import { downloadKeys, downloadTrustData, type Origins, type SignedTrustData, verifyTrustData } from './trust-data.js';

const ALL_FILTERS_UNDER_BYTES = 50_000_000;
const CLOCK_TOLERANCE_SECONDS = 3600;
/** The service may replace its filters while they are downloaded. */
const MAX_ATTEMPTS = 3;
const STORAGE_VERSION = 1;

export interface SyncOptions {
  /** Whose revocation filters to store if all together take 50 MB or more. The choice is remembered. */
  countries?: string[];
  /** Told how much of the new filters has been downloaded. */
  onProgress?(doneBytes: number, totalBytes: number): void;
  signal?: AbortSignal;
}

/** A sync takes effect when this is stored. */
interface State {
  /** The key under which the signed trust data is stored. */
  trustData: string;
  countries: string[];
  /** In milliseconds. */
  syncedAt: number;
}

export interface Copy extends State {
  signed: SignedTrustData;
  data: PublishedTrustData;
  /** It lacks the revocations, which are read for each certificate. */
  snapshot: Snapshot;
}

export const hasAllFilters = ({ revocations }: PublishedTrustData): boolean =>
  bytesOf(revocations) < ALL_FILTERS_UNDER_BYTES;

/** A list that was taken from another revocation service belongs to its signer's country, if that is known. */
export const countryOf = ({ country, kid }: PublishedList, { signers }: Snapshot): string | undefined =>
  country ?? signers.get(kid ?? '')?.[0]?.country;

/** If so, one of the two clocks is wrong, and the data's age cannot be told. */
export const isFromFuture = ({ iat }: PublishedTrustData): boolean => iat > Date.now() / 1000 + CLOCK_TOLERANCE_SECONDS;

export class StoredCopy {
  readonly files: FilterFiles;
  /** The copy that was in use at the last `load` or `sync`. */
  held?: Copy;
  readonly #name: string;
  readonly #records: VerifierStorage;
  #syncing: Promise<unknown> = Promise.resolve();

  constructor(
    storage: VerifierStorage,
    private readonly origins: Origins,
  ) {
    this.#name = `${STORAGE_VERSION} ${origins.service} ${origins.provider ?? '-'}`;
    this.#records = within(storage, `${this.#name} record `);
    this.files = new FilterFiles(within(storage, `${this.#name} file `), origins.downloadFrom);
  }

  /** Takes up what another tab or process has stored. If that is damaged, the copy that is held stays in use. */
  async load(): Promise<Copy | undefined> {
    const before = this.held;
    try {
      const stored = await this.#readCopy(before);
      // A sync may have ended in the meantime, with a newer copy.
      if (this.held === before) this.held = stored;
    } catch {}
    return this.held;
  }

  async #readCopy(held: Copy | undefined): Promise<Copy | undefined> {
    const state = await this.#read<State>('state');
    if (!state) return undefined;
    if (held?.trustData === state.trustData) return { ...held, ...state };
    const signed = await this.#read<SignedTrustData>(state.trustData);
    return signed ? { ...(await this.#open(signed)), ...state } : held;
  }

  /** Syncs run one after another, also across a browser's tabs, as each deletes the files that it does not need. */
  sync(options: SyncOptions): Promise<void> {
    const run = (): Promise<void> => this.#syncAgainIfReplaced(options);
    const synced = this.#syncing.then(async () => {
      await (globalThis.navigator?.locks?.request(this.#name, run) ?? run());
    });
    this.#syncing = synced.catch(() => {});
    return synced;
  }

  async #syncAgainIfReplaced(options: SyncOptions): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#sync(options);
      } catch (error) {
        options.signal?.throwIfAborted();
        if (!(error instanceof SyncError)) {
          throw new SyncError('STORAGE', `cannot store the trust data: ${messageOf(error)}`, { cause: error });
        }
        if (error.code !== 'WITHHELD' || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }

  async #sync({ countries: chosen, signal, onProgress }: SyncOptions): Promise<void> {
    const held = await this.load();
    const countries = chosen ?? held?.countries ?? [];
    const { signed, data, snapshot } = await this.#newest(held, signal);

    const isWanted = (list: PublishedList): boolean => {
      const country = countryOf(list, snapshot);
      return country === undefined || countries.includes(country);
    };
    const indexes = (hasAllFilters(data) ? data.revocations : data.revocations.filter(isWanted)).map(
      ({ index }) => index,
    );
    await this.files.removeDamaged();
    await this.files.fetchMissing(indexes, signal);
    const chunks: PublishedFile[] = [];
    for (const index of indexes) {
      const bytes = await this.files.read(index);
      if (!bytes) throw new SyncError('WITHHELD', 'the storage has lost a list of revocation filters');
      chunks.push(...parseIndex(bytes).filter((chunk) => chunk !== null));
    }
    await this.files.fetchMissing(chunks, signal, onProgress);

    const state: State = { trustData: signed.jws.slice(signed.jws.lastIndexOf('.')), countries, syncedAt: Date.now() };
    await this.#write(state.trustData, signed);
    await this.#write('state', state);
    this.held = { ...state, signed, data, snapshot };

    for (const key of await this.#records.keys()) {
      if (key !== 'state' && key !== state.trustData) await this.#records.delete(key);
    }
    await this.files.removeAllBut([...indexes, ...chunks]);
  }

  async #newest(stored: Copy | undefined, signal?: AbortSignal): Promise<Omit<Copy, keyof State>> {
    // The keys come first, so that a cache cannot keep alive a copy that was forged with a leaked key.
    const keys = await downloadKeys(this.origins, signal);
    const isTrusted = keys.some(({ certificate }) => certificate === stored?.signed.certificate);
    if (stored && !isTrusted) {
      await this.#records.delete('state');
      this.held = undefined;
    }
    const held = stored && isTrusted && !isFromFuture(stored.data) ? stored : undefined;
    const signed = await downloadTrustData(this.origins, keys, held?.signed.etag, signal);
    if (!signed) return held as Copy;
    const opened = await this.#open(signed);
    if (!held || opened.data.iat >= held.data.iat) return opened;
    // Each of the service's workers signs the same data at its own moment.
    if (JSON.stringify({ ...opened.data, iat: 0 }) === JSON.stringify({ ...held.data, iat: 0 })) return held;
    // Older data is correctly signed too, and would bring back withdrawn signers and revoked certificates.
    throw new SyncError('OLDER', 'the trust data is older than the copy in use');
  }

  async #open(signed: SignedTrustData): Promise<Omit<Copy, keyof State>> {
    const data = await verifyTrustData(signed, this.origins);
    const { provider } = data;
    const providerRules = new Map(provider && [[provider.identity, provider.rules]]);
    const providerStaleAt = provider?.staleAt === undefined ? {} : { [provider.identity]: provider.staleAt };
    return {
      signed,
      data,
      snapshot: { ...buildSnapshot({ ...data, providerRules, revocations: [] }), providerStaleAt },
    };
  }

  async #read<Value>(key: string): Promise<Value | undefined> {
    const bytes = await this.#records.get(key);
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  }

  async #write(key: string, value: object): Promise<void> {
    await this.#records.set(key, new TextEncoder().encode(JSON.stringify(value)));
  }
}
