import { constants, fstatSync, openSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';

const STDOUT = 1;
const FLUSH_MS = 100;
/** A pipe keeps a write of up to 4 KiB whole, so workers' lines do not mix. */
const CHUNK_LENGTH = 4096;
/** About a megabyte waits for a slow reader. */
const MAX_CHUNKS = 256;

/** Writes log lines a few at a time, and drops them rather than wait for a full disk or a stalled reader. */
export class LogOutput {
  /** How many lines have been dropped since the start. */
  dropped = 0;
  /** Called with the number of lines lost, once writing works again. */
  onRecovery?: (dropped: number) => void;
  #reported = 0;
  #lines = '';
  readonly #chunks: Buffer[] = [];
  #endsInsideLine = false;

  constructor(private readonly fd = openStdout()) {
    setInterval(() => this.flush(), FLUSH_MS).unref();
  }

  write(line: string): void {
    if (this.#lines.length + line.length > CHUNK_LENGTH) this.flush();
    this.#lines += line;
  }

  flush(): void {
    if (this.#lines) {
      const chunk = Buffer.from(this.#lines);
      this.#lines = '';
      if (this.#chunks.length < MAX_CHUNKS) this.#chunks.push(chunk);
      else this.#drop(chunk);
    }
    if (!this.#chunks.length) return;
    if (this.fd === STDOUT) makeStdoutNonBlocking();
    try {
      while (this.#chunks[0]) this.#writeFirst(this.#chunks[0]);
    } catch (error) {
      // EAGAIN is a reader that is behind, and may catch up.
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return;
      for (const chunk of this.#chunks.splice(0)) this.#drop(chunk);
      // A disk that fills cuts a line short, and the next line must not be joined to it.
      if (this.#endsInsideLine) this.#chunks.push(Buffer.from('\n'));
      return;
    }
    const lost = this.dropped - this.#reported;
    this.#reported = this.dropped;
    if (lost) this.onRecovery?.(lost);
  }

  #writeFirst(chunk: Buffer): void {
    const written = writeSync(this.fd, chunk);
    this.#endsInsideLine = written < chunk.length;
    if (this.#endsInsideLine) this.#chunks[0] = chunk.subarray(written);
    else this.#chunks.shift();
  }

  #drop(chunk: Buffer): void {
    this.dropped += chunk.toString().split('\n').filter(Boolean).length;
  }
}

/** Opens a pipe or a terminal again, so that a write to it fails instead of waiting. */
function openStdout(): number {
  try {
    // A descriptor of our own stays non-blocking whatever other processes do to the shared one.
    if (isatty(STDOUT) || fstatSync(STDOUT).isFIFO()) {
      return openSync('/dev/stdout', constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
    }
  } catch {
    // Not every system lets standard output be opened again.
  }
  return STDOUT;
}

/** Workers share a socket's flags, and each makes it blocking as it starts or exits. A file has no such handle. */
function makeStdoutNonBlocking(): void {
  (process.stdout as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(false);
}
