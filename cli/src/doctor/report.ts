import { CLOCK_TOLERANCE_SECONDS } from '#shared/protocol/tokens';
import { reasonOf } from '#shared/server/log';
import { printable } from '#shared/text';

/** A clock is read in whole seconds and over a network, so a smaller difference says nothing. */
const CLOCK_WARNING_SECONDS = 10;

/** Prints findings as they are made. Each begins with the configuration key that it is about. */
export class Report {
  faults = 0;
  warnings = 0;

  ok(text: string): void {
    this.#print('ok', text);
  }

  warn(text: string): void {
    this.warnings++;
    this.#print('warning', text);
  }

  fault(text: string): void {
    this.faults++;
    this.#print('FAULT', text);
  }

  /** Runs a check, and reports what it throws as a fault, so that the other checks still run. */
  async attempt<T>(check: () => T | Promise<T>, describe = (cause: string): string => cause): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      this.fault(describe(reasonOf(error)));
      return undefined;
    }
  }

  /** Compares another machine's time, just read, with ours. */
  compareClock(key: string, theirTime: number): void {
    const ahead = Math.round((theirTime - Date.now()) / 1000);
    const seconds = Math.abs(ahead);
    const text = `${key}: its clock is ${seconds} s ${ahead > 0 ? 'ahead of' : 'behind'} this machine's. Tokens fail from ${CLOCK_TOLERANCE_SECONDS} s: set both clocks by NTP`;
    if (seconds >= CLOCK_TOLERANCE_SECONDS) this.fault(text);
    else if (seconds >= CLOCK_WARNING_SECONDS) this.warn(text);
  }

  #print(label: string, text: string): void {
    console.log(label.padEnd(9) + printable(text));
  }
}
