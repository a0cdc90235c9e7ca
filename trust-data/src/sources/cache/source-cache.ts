import { subtle } from 'node:crypto';
import { mkdir, readdir, readFile, unlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '#shared/errors';
import { openRevocations, type Revocations } from '../../revocation/open.js';
import type { Copy } from '../copy.js';
import { naming } from '../failures.js';
import { replaceFile, unlessMissing } from './data-dir.js';
import { fromLines } from './json-lines.js';

const FORMAT = 1;
const EXTENDED_FORMAT = 2;

/**
 * A copy needs a new format when an older release would misread it. One that knows only format 1 would take incomplete
 * data for complete, and every signer for a DCC signer. Every other copy stays in format 1, so that both releases can
 * share a `dataDir`.
 */
export const formatOf = (copy: Copy): number =>
  copy.incomplete || copy.signers?.some(({ format }) => format) ? EXTENDED_FORMAT : FORMAT;

/** A generation's `status.json`. */
export interface Status {
  format: number;
  /** SHA-256 of `copy.jsonl`. */
  digest: string;
  /** When the copy was last found to be current, in milliseconds. */
  checkedAt: number;
}

export interface CachedCopy extends Status {
  generation: number;
  copy: Copy;
  revocations?: Revocations;
}

/** If so, the clock was ahead, and the load may have dropped revocations that had not expired. */
export const wasCheckedInFuture = ({ checkedAt }: Status): boolean => checkedAt > Date.now() + 60_000;

interface Failure {
  at: number;
  cause: string;
}

/** Unlike a damaged copy, one of another release is never replaced. */
export class UnknownFormatError extends InputError {}

/**
 * One source's folder in `dataDir`. Each copy is a numbered folder in it, a generation, that appears whole by one
 * rename (see draft.ts). The highest counts. No process holds a lock, so any may die at any moment.
 */
export class SourceCache {
  readonly folder: string;

  constructor(
    readonly dataDir: string,
    sourceId: string,
  ) {
    this.folder = path.join(dataDir, sourceId);
  }

  pathOf(...parts: (string | number)[]): string {
    return path.join(this.folder, ...parts.map(String));
  }

  async names(): Promise<string[]> {
    return (await naming(`cannot read dataDir ${this.dataDir}`, () => readdir(this.folder).catch(unlessMissing))) ?? [];
  }

  /** 0 while there is none. */
  async latest(): Promise<number> {
    return Math.max(0, ...(await this.names()).filter((name) => /^\d+$/.test(name)).map(Number));
  }

  async status(generation: number): Promise<Status> {
    const status = await this.#reading(
      async () => JSON.parse(await readFile(this.pathOf(generation, 'status.json'), 'utf8')) as Status | null,
    );
    if (typeof status?.format === 'number' && ![FORMAT, EXTENDED_FORMAT].includes(status.format)) {
      throw new UnknownFormatError(
        `${this.folder} has format ${status.format}, and this release knows only ${FORMAT} and ${EXTENDED_FORMAT}: delete it, or use another dataDir`,
      );
    }
    if (!status?.format || !Number.isFinite(status.checkedAt))
      throw new InputError(`${this.#damaged}: no valid status`);
    return status;
  }

  /** The caller closes `revocations`. */
  async open(generation: number): Promise<CachedCopy> {
    const status = await this.status(generation);
    return this.#reading(async () => {
      const bytes = await readFile(this.pathOf(generation, 'copy.jsonl'));
      // Unlike `createHash`, this leaves the event loop free.
      const digest = Buffer.from(await subtle.digest('SHA-256', bytes)).toString('hex');
      if (digest !== status.digest) throw new Error('it does not match its checksum');
      const copy = await fromLines(bytes);
      const revocations =
        copy.revocations && (await openRevocations(this.pathOf(generation, 'index'), copy.revocations));
      return { ...status, generation, copy, revocations };
    });
  }

  /** Gives nothing while there is no copy. */
  async openLatest(): Promise<CachedCopy | undefined> {
    for (;;) {
      const generation = await this.latest();
      try {
        return generation ? await this.open(generation) : undefined;
      } catch (error) {
        // A generation that was removed while we read it is not damaged.
        if ((await this.latest()) === generation) throw error;
      }
    }
  }

  /** Without its status a generation counts as damaged, so the next refresh starts from nothing. */
  async markDamaged({ generation }: CachedCopy): Promise<void> {
    await unlink(this.pathOf(generation, 'status.json')).catch(unlessMissing);
    await this.askForRefresh();
  }

  /** Records that a generation is still what its source gives. */
  markChecked({ generation, format, digest }: CachedCopy): Promise<void> {
    const status: Status = { format, digest, checkedAt: Date.now() };
    return this.writing(() => replaceFile(this.pathOf(generation, 'status.json'), JSON.stringify(status)));
  }

  /** Tells the processes that do not refresh why a refresh failed. A later `checkedAt` supersedes it. */
  recordFailure(failure: Failure): Promise<void> {
    return this.writing(() => replaceFile(this.pathOf('failure.json'), JSON.stringify({ format: FORMAT, ...failure })));
  }

  async lastFailure(): Promise<Failure | undefined> {
    try {
      const { format, at, cause } = JSON.parse(await readFile(this.pathOf('failure.json'), 'utf8'));
      return format === FORMAT ? { at, cause } : undefined;
    } catch {
      return undefined;
    }
  }

  /** Asks the process that refreshes to do so now. The file is not empty, so this fails on a full disk. */
  askForRefresh(): Promise<void> {
    return this.writing(() => writeFile(this.pathOf('wanted'), '\n'));
  }

  takeRequest(): Promise<boolean> {
    return unlink(this.pathOf('wanted')).then(
      () => true,
      () => false,
    );
  }

  writing<Result>(write: () => Promise<Result>): Promise<Result> {
    return naming(`cannot write to dataDir ${this.dataDir}`, async () => {
      await mkdir(this.folder, { recursive: true });
      return write();
    });
  }

  get #damaged(): string {
    return `the copy in ${this.folder} is damaged`;
  }

  #reading<Result>(read: () => Promise<Result>): Promise<Result> {
    return naming(this.#damaged, async () => {
      try {
        return await read();
      } catch (error) {
        throw error instanceof SyntaxError ? new Error('not valid JSON') : error;
      }
    });
  }
}
