// Threads would not do here: a file's use of memory can be watched only for a whole process.
import { type ChildProcess, fork } from 'node:child_process';
import type { Answer, Job } from '../messages.js';

/** Gives each file a process to itself, and uses the process again. The caller limits how many are read at once. */
export class ProcessPool {
  readonly #idle = new Set<ChildProcess>();

  async run(job: Job): Promise<Answer> {
    const [child = this.#start()] = this.#idle;
    this.#idle.delete(child);
    const answer = await new Promise<Answer>((resolve, reject) => {
      const fail = () => reject(new Error('the process that was reading it has ended'));
      child.once('disconnect', fail).once('error', reject);
      child.once('message', (message) => {
        child.off('disconnect', fail).off('error', reject);
        resolve(message as Answer);
      });
      child.send(job);
    });
    this.#idle.add(child);
    return answer;
  }

  close(): void {
    for (const child of this.#idle) child.disconnect();
  }

  #start(): ChildProcess {
    const child = fork(new URL('./process.js', import.meta.url), {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    return child.once('disconnect', () => this.#idle.delete(child));
  }
}
