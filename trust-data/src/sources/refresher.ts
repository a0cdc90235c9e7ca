import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { ResolvedSource } from './source.js';

/** A source to refresh, or the ids of the sources whose filters are to be published. */
type Task = { source: ResolvedSource } | { publish: string[] };

export type Job = Task & { id: number; dataDir: string };

export interface Outcome {
  id: number;
  cause?: string;
}

/** An idle child waits this long for more work: sources fall due together, and the first retries come soon. */
const LINGER_MS = 3000;

/**
 * Refreshes in a child process that lives only while there is work. Parsing never holds up a request, its memory
 * goes back to the system, and no input can bring the server down.
 */
export class Refresher {
  #child?: ChildProcess;
  #idle?: NodeJS.Timeout;
  #lastId = 0;
  readonly #waiting = new Map<number, (cause?: string) => void>();

  constructor(private readonly dataDir: string) {}

  /** Gives the cause if the refresh fails. */
  refresh(source: ResolvedSource): Promise<string | undefined> {
    return this.#run({ source });
  }

  /** Gives the cause if publishing fails. It holds up the child's other work, so it needs a Refresher of its own. */
  publish(sourceIds: string[]): Promise<string | undefined> {
    return this.#run({ publish: sourceIds });
  }

  async #run(task: Task): Promise<string | undefined> {
    clearTimeout(this.#idle);
    this.#child ??= this.#start();
    const job: Job = { ...task, id: ++this.#lastId, dataDir: this.dataDir };
    this.#child.send(job);
    return new Promise((resolve) => this.#waiting.set(job.id, resolve));
  }

  /** A refresh can be cut off anywhere, so there is nothing to wait for but the exit. */
  async stop(): Promise<void> {
    clearTimeout(this.#idle);
    const child = this.#child;
    this.#abandon(child, 'was stopped');
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  #start(): ChildProcess {
    const child = fork(new URL('./refresh-process.js', import.meta.url), {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    return child
      .on('message', (outcome: Outcome) => this.#settle(outcome))
      .on('error', (error) => this.#abandon(child, `failed (${error.message})`))
      .on('exit', (code, signal) => this.#abandon(child, `ended (${signal ?? `exit code ${code}`})`));
  }

  #settle({ id, cause }: Outcome): void {
    this.#waiting.get(id)?.(cause);
    if (this.#waiting.delete(id) && !this.#waiting.size) this.#idle = setTimeout(() => this.stop(), LINGER_MS);
  }

  #abandon(child: ChildProcess | undefined, what: string): void {
    if (child !== this.#child) return;
    this.#child = undefined;
    for (const resolve of this.#waiting.values()) resolve(`the refresh process ${what}`);
    this.#waiting.clear();
  }
}
