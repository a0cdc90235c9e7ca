import { createInterface, type Interface } from 'node:readline';
import { InputError } from '#shared/errors';
import { printable } from '#shared/text';

/** Nearly every line holds text from a provider or a certificate, so control characters are escaped in all. */
export function say(...lines: string[]): void {
  for (const line of lines) console.log(printable(line));
}

/** Asks on stdin, which may be a pipe that holds all the answers at once. */
export class Questions {
  private reader?: Interface;
  private lines?: AsyncIterator<string>;

  constructor(private readonly yesToAll: boolean) {}

  async agree(question: string): Promise<boolean> {
    return this.yesToAll || /^y(es)?$/i.test(await this.ask(`${question} [y/N]`));
  }

  /** An empty answer takes the first. */
  async choose<Item>(question: string, items: readonly Item[]): Promise<Item | undefined> {
    if (this.yesToAll || items.length === 1) return items[0];
    for (;;) {
      const answer = await this.ask(`${question} [1-${items.length}, or n to decline; 1 by default]`);
      if (/^no?$/i.test(answer)) return undefined;
      const item = items[Number(answer || 1) - 1];
      if (item) return item;
    }
  }

  close(): void {
    this.reader?.close();
  }

  private async ask(question: string): Promise<string> {
    this.reader ??= createInterface({ input: process.stdin });
    this.lines ??= this.reader[Symbol.asyncIterator]();
    process.stdout.write(`${printable(question)} `);
    const { done, value } = await this.lines.next();
    if (done || !process.stdin.isTTY) process.stdout.write('\n');
    // The end of the input is not a consent. It throws, because declining would cancel the booking's check-in.
    if (done) throw new InputError('no answer on stdin, so no certificate was sent; --yes gives both consents');
    return value.trim();
  }
}
