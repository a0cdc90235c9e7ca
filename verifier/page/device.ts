// The device's copy of the trust data, kept up to date while a verifier is on the screen.
import { type OfflineVerifier, openVerifier, SyncError } from '#verifier/offline/index';
import type { Presets } from './presets.js';

const SYNC_EVERY_MS = 5 * 60_000;
const RETRY_AFTER_MS = 15_000;
/** How long a certificate waits for a sync: briefly for the first since the page opened, longer without usable data. */
const WAIT_MS = { first: 2000, needed: 10_000 };

/** All scripts are served from `{service}/verifier/`. */
const service = new URL('..', import.meta.url).href;

/** The element is set up anew for each traveller, and must not download and parse everything again. */
const opened = new Map<string, Promise<Device>>();

/** Tells of each change of its state by a `change` event. */
export class Device extends EventTarget {
  /** Why the last sync failed. */
  failure?: SyncError['code'];
  /** The share of the new revocation filters that has arrived. */
  progress?: number;
  private syncing?: Promise<void>;
  private triedAt = 0;

  private constructor(readonly verifier: OfflineVerifier) {
    super();
  }

  /** Throws InputError for a bad address, and outside a secure context. */
  static open({ provider, 'download-from': downloadFrom }: Presets): Promise<Device> {
    const key = JSON.stringify([provider, downloadFrom]);
    const device = opened.get(key) ?? openVerifier({ service, provider, downloadFrom }).then((one) => new Device(one));
    opened.set(key, device);
    return device;
  }

  get isSyncing(): boolean {
    return this.syncing !== undefined;
  }

  get isFresh(): boolean {
    return this.verifier.status()?.isStale === false;
  }

  keepSynced(signal: AbortSignal): void {
    const syncIfDue = () => {
      const interval = this.failure || !this.isFresh ? RETRY_AFTER_MS : SYNC_EVERY_MS;
      // The clock may have been set back.
      if (Math.abs(Date.now() - this.triedAt) >= interval) void this.sync();
    };
    const timer = setInterval(syncIfDue, RETRY_AFTER_MS);
    signal.addEventListener('abort', () => clearInterval(timer));
    addEventListener('online', () => this.sync(), { signal });
    syncIfDue();
  }

  /** Never throws. Without new `countries`, it joins a sync that is under way. */
  async sync(countries?: string[]): Promise<void> {
    while (countries && this.syncing) await this.syncing;
    this.syncing ??= this.download(countries);
    this.tell();
    return this.syncing;
  }

  /** Gives a running sync a moment, if the verdict is likely to depend on it. */
  async whenUsable(): Promise<void> {
    if (!this.syncing || (this.isFresh && this.triedAt)) return;
    const milliseconds = this.isFresh ? WAIT_MS.first : WAIT_MS.needed;
    await Promise.race([this.syncing, new Promise((resolve) => setTimeout(resolve, milliseconds))]);
  }

  private async download(countries: string[] | undefined): Promise<void> {
    const onProgress = (done: number, total: number) => {
      this.progress = total ? done / total : undefined;
      this.tell();
    };
    this.failure = await this.verifier.sync({ countries, onProgress }).then(
      () => undefined,
      (error: unknown) => (error instanceof SyncError ? error.code : 'STORAGE'),
    );
    this.triedAt = Date.now();
    this.syncing = this.progress = undefined;
    this.tell();
  }

  private tell(): void {
    this.dispatchEvent(new Event('change'));
  }
}
