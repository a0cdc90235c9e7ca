import { SingleBar } from 'cli-progress';

const QUIET_MS = 1000;
const REDRAW_MS = 100;

/** Appears on a terminal's standard error once the work has taken a second. */
export class ProgressBar {
  #bar?: SingleBar;
  #nextDraw = Date.now() + QUIET_MS;

  show(label: string, done: number, total: number): void {
    if (!process.stderr.isTTY || Date.now() < this.#nextDraw) return;
    this.#nextDraw = Date.now() + REDRAW_MS;
    if (!this.#bar) {
      // Line wrapping is left on, so that Ctrl-C leaves the terminal as it was.
      const options = { format: '{label} [{bar}] {percentage}%', clearOnComplete: true, linewrap: true };
      this.#bar = new SingleBar({ ...options, barsize: 30, fps: 1000 / REDRAW_MS });
      this.#bar.start(total, done, { label });
    }
    this.#bar.setTotal(total);
    this.#bar.update(done, { label });
  }

  /** Makes room for other output. The next `show` draws the bar again, below it. */
  hide(): void {
    if (!this.#bar) return;
    this.clear();
    this.#nextDraw = 0;
  }

  clear(): void {
    this.#bar?.stop();
    this.#bar = undefined;
    this.#nextDraw = Date.now() + QUIET_MS;
  }
}
